#include <rswe/base/text.h>
#include <rswe/output/vtu.h>

#include <deal.II/base/data_out_base.h>

#include <locale>

namespace rswe::output
{
  namespace
  {
    namespace Out = dealii::DataOutBase;
    using VtuPatch = Out::Patch<2, 3>;

    /// The fields as deal.II describes them.
    struct Description
    {
      explicit Description(const std::vector<PointField> &fields)
      {
        for (const PointField &field : fields)
        {
          if (field.n_components > 1)
            vectors.emplace_back(names.size(), names.size() + field.n_components - 1, field.name,
                                 dealii::DataComponentInterpretation::component_is_part_of_vector);
          names.insert(names.end(), field.n_components, field.name);
        }
      }

      std::vector<std::string> names;
      std::vector<std::tuple<unsigned int, unsigned int, std::string,
                             dealii::DataComponentInterpretation::DataComponentInterpretation>>
        vectors;
    };

    Out::VtkFlags flags()
    {
      Out::VtkFlags chosen;
      chosen.print_date_and_time = false;
#if DEAL_II_VERSION_GTE(9, 5, 0)
      chosen.compression_level = Out::CompressionLevel::best_speed;
#else
      chosen.compression_level = Out::VtkFlags::best_speed;
#endif
      return chosen;
    }

    /// Takes the largest square of the @p remaining cells that starts at node @p first. Returns its size.
    int take_square(const Drawing &drawing, std::vector<bool> &remaining, const int first)
    {
      const auto can_grow = [&](const int size)
      {
        // The last column and row of nodes start no cells, so this never leaves the sheet.
        for (int k = 0; k <= size; ++k)
          if (!remaining[first + size + k * drawing.width] || !remaining[first + k + size * drawing.width])
            return false;
        return true;
      };
      int size = 1;
      while (can_grow(size))
        ++size;
      for (int j = 0; j < size; ++j)
        std::fill_n(remaining.begin() + first + static_cast<std::ptrdiff_t>(j) * drawing.width, size, false);
      return size;
    }

    /// deal.II's patches are squares of cells, and each costs the writer far more than a point does.
    void add_squares(const Picture &picture, const std::size_t sheet, const std::size_t n_values,
                     std::vector<VtuPatch> &squares)
    {
      const std::shared_ptr<const Drawing> drawing = picture.drawing(sheet);
      std::vector<std::vector<float>> values;
      for (const PointField &field : picture.fields)
      {
        values.emplace_back(field.n_components * drawing->points.size());
        picture.evaluate(sheet, *drawing, values.size() - 1, values.back().data());
      }

      std::vector<bool> remaining = drawing->has_cell;
      for (int first = 0; first < drawing->width * drawing->height; ++first)
      {
        if (!remaining[first])
          continue;
        const int size = take_square(*drawing, remaining, first), n_points = (size + 1) * (size + 1);
        VtuPatch &square = squares.emplace_back();
        square.reference_cell = dealii::ReferenceCells::Quadrilateral;
        square.patch_index = squares.size() - 1;
        square.n_subdivisions = size;
        square.points_are_available = true;
        square.data.reinit(n_values + 3, n_points);
        for (int n = 0; n < n_points; ++n)
        {
          const std::size_t point =
            drawing->point_of_node[first + n / (size + 1) * drawing->width + n % (size + 1)];
          unsigned int row = 0;
          for (std::size_t f = 0; f < values.size(); ++f)
            for (int c = 0; c < picture.fields[f].n_components; ++c)
              square.data(row++, n) = values[f][point * picture.fields[f].n_components + c];
          for (const float coordinate : drawing->points[point].position)
            square.data(row++, n) = coordinate;
        }
      }
    }

    /// Writes doubles with all their digits, whatever precision the stream is given.
    struct ExactNumbers : std::num_put<char>
    {
      using std::num_put<char>::do_put;
      iter_type do_put(iter_type out, std::ios_base & /*stream*/, char /*fill*/,
                       const double value) const override
      {
        const std::string text = to_exact_string(value);
        return std::copy(text.begin(), text.end(), out);
      }
    };
  }

  void write_vtu_header(std::ostream &file)
  {
    Out::write_vtu_header(file, flags());
  }

  void write_vtu_footer(std::ostream &file)
  {
    Out::write_vtu_footer(file);
  }

  void write_vtu_pieces(std::ostream &file, const Picture &picture)
  {
    // The writer holds several copies of a piece, so large meshes go out in several.
    constexpr std::size_t most_points = 300000;
    const Description description(picture.fields);
    for (std::size_t sheet = 0; sheet < picture.n_sheets;)
    {
      std::vector<VtuPatch> squares;
      for (std::size_t points = 0, counted = 0; sheet < picture.n_sheets && points < most_points; ++sheet)
        for (add_squares(picture, sheet, description.names.size(), squares); counted < squares.size();
             ++counted)
          points += squares[counted].data.n_cols();
      if (!squares.empty())
        Out::write_vtu_main(squares, description.names, description.vectors, flags(), file);
    }
  }

  void write_pvtu(std::ostream &file, const std::vector<PointField> &fields,
                  const std::vector<std::string> &pieces)
  {
    const Description description(fields);
    Out::write_pvtu_record(file, pieces, description.names, description.vectors, flags());
  }

  void write_pvd(std::ostream &file, const std::vector<std::pair<double, std::string>> &times_and_files)
  {
    // deal.II gives times twelve digits, which would merge the frames of a short run at a large time.
    file.imbue(std::locale(std::locale::classic(), new ExactNumbers));
    Out::write_pvd_record(file, times_and_files);
  }
}
