// deal.II's reader drops the names of surfaces and knows no curved edges, and both are needed here.

#include <rswe/base/text.h>
#include <rswe/formats/fields.h>
#include <rswe/formats/quad_mesh.h>

#include <algorithm>

namespace rswe::formats
{
  namespace
  {
    class AbaqusReader
    {
    public:
      explicit AbaqusReader(TextFile &file) : file(file) {}

      QuadMesh read()
      {
        for (std::string line; file.read_line(line);)
        {
          const std::string_view text = trim(line);
          if (starts_with(text, "**") && contains(text, "mesh polynomial degree"))
            read_hohqmesh(integer(text.substr(text.find('=') + 1)));
          else if (text.empty() || starts_with(text, "**"))
            continue;
          else if (text.front() == '*')
            start_keyword(text.substr(1));
          else
            read_data(words(text, ", \t\""));
        }
        return std::move(mesh);
      }

    private:
      using Fields = std::vector<std::string_view>;

      [[noreturn]] void refuse(const std::string &cause,
                               const std::string &remedy = "Export the mesh again.") const
      {
        throw InputError(file.origin(), cause, remedy);
      }

      long integer(const std::string_view field) const { return integer_field(field, file.origin()); }
      double number(const std::string_view field) const { return number_field(field, file.origin()); }

      void require(const Fields &fields, const std::size_t count) const
      {
        if (fields.size() < count)
          refuse("the line is too short");
      }

      void start_keyword(const std::string_view text)
      {
        const std::vector<std::string> parts = split(text, ',');
        keyword = parts.empty() ? "" : to_lower(parts.front());
        options.clear();
        for (const std::string &part : parts)
          if (const Fields option = words(part, "=\""); !option.empty())
            options[to_lower(trim(option.front()))] = trim(option.back());
      }

      void read_data(const Fields &fields)
      {
        if (keyword == "node")
        {
          require(fields, 3);
          mesh.add_node(integer(fields[0]),
                        {number(fields[1]), number(fields[2]), fields.size() > 3 ? number(fields[3]) : 0},
                        file.origin());
        }
        else if (keyword == "element")
          read_element(fields);
        else if (keyword == "elset")
          read_element_set(fields);
        else if (keyword == "surface" && to_lower(options["type"]) != "node")
          read_surface(fields);
        else if (keyword == "instance" &&
                 std::any_of(fields.begin(), fields.end(), [&](auto f) { return number(f) != 0; }))
          refuse("the part is moved or turned in the assembly",
                 "Export it in its final position, without parts and assemblies.");
      }

      void read_element(const Fields &fields)
      {
        require(fields, 3);
        const long element = integer(fields[0]);
        std::vector<long> nodes;
        for (std::size_t i = 1; i < fields.size(); ++i)
          nodes.push_back(integer(fields[i]));

        const std::string type = to_lower(options["type"]);
        if (starts_with(type, "t") || starts_with(type, "b"))
        {
          line_elements[element] = QuadMesh::edge(nodes.front(), nodes.back());
          if (!options["elset"].empty())
            name_edge(line_elements[element], options["elset"]);
          return;
        }
        if (starts_with(type, "c3d") || (nodes.size() != 4 && nodes.size() != 8 && nodes.size() != 9))
          refuse(
            concat("cell ", element,
                   nodes.size() == 3 || nodes.size() == 6 ? " is a triangle" : " is not a quadrilateral"),
            "Mesh a plane with quadrilaterals alone.");
        cell_index[element] = mesh.cells.size();
        element_sets[to_lower(options["elset"])].push_back(element);
        mesh.add_cell(element, nodes, nodes.size() == 4 ? 1 : 2, file.origin());
      }

      void read_element_set(const Fields &fields)
      {
        std::vector<long> members;
        if (options.count("generate") > 0)
        {
          require(fields, 2);
          const long first = integer(fields[0]), last = integer(fields[1]),
                     step = fields.size() > 2 ? integer(fields[2]) : 1;
          if (step < 1 || (last - first) / step > static_cast<long>(cell_index.size() + line_elements.size()))
            refuse("the range holds more elements than the mesh");
          for (long element = first; element <= last; element += step)
            members.push_back(element);
        }
        else
          for (const std::string_view field : fields)
            for (const long element : elements_named(field))
              members.push_back(element);

        std::vector<long> &set = element_sets[to_lower(options["elset"])];
        for (const long element : members)
          if (line_elements.count(element) > 0)
          {
            // A set of lines is a physical curve, which takes precedence over the name that its elements came
            // with.
            mesh.boundary_ids.erase(line_elements[element]);
            name_edge(line_elements[element], options["elset"]);
          }
          else if (set.size() < QuadMesh::most_cells)
            set.push_back(element);
          else
            refuse("the set holds more elements than a mesh may have");
      }

      /// An element's number or a set's name, either of which may be prefixed with an instance's name.
      std::vector<long> elements_named(std::string_view field)
      {
        field = field.substr(field.rfind('.') + 1);
        return to_number(field) ? std::vector{integer(field)} : element_sets[to_lower(field)];
      }

      void read_surface(const Fields &fields)
      {
        const std::string face = fields.size() == 2 ? to_lower(fields[1]) : "";
        if (face.size() != 2 || face[1] < '1' || face[1] > '4')
          return;
        for (const long element : elements_named(fields[0]))
        {
          if (cell_index.count(element) == 0)
            refuse(concat("element ", element, " has not been defined"));
          const std::array<long, 4> &corners = mesh.cells[cell_index[element]].corners;
          name_edge(QuadMesh::edge(corners[face[1] - '1'], corners[(face[1] - '0') % 4]), options["name"]);
        }
      }

      /// Ids count from 1 in the order in which the names first occur.
      void name_edge(const QuadMesh::Edge &edge, const std::string &name)
      {
        const unsigned int id = ids.emplace(name, ids.size() + 1).first->second;
        mesh.boundary_names[id] = name;
        mesh.boundary_ids.emplace(edge, id);
      }

      Fields next_comment(const std::size_t count)
      {
        if (!file.read_line(comment))
          refuse("the file ends within HOHQMesh's boundary information");
        Fields fields = words(comment, " \t*");
        require(fields, count);
        return fields;
      }

      /// HOHQMesh appends, as comments, each cell's curved edges at Chebyshev-Lobatto points and then their
      /// names.
      void read_hohqmesh(const long degree)
      {
        if (degree < 1 || degree > 50)
          refuse("the polynomial degree is not between 1 and 50");
        for (const QuadMesh::Cell &cell : mesh.cells)
        {
          next_comment(4);
          const Fields flags = next_comment(4);
          const std::array<long, 4> is_curved = {integer(flags[0]), integer(flags[1]), integer(flags[2]),
                                                 integer(flags[3])};
          for (int e = 0; e < 4; ++e)
            for (long k = 0; is_curved[e] != 0 && k <= degree; ++k)
            {
              Curve &curve = mesh.curves[QuadMesh::edge(cell.corners[e], cell.corners[(e + 1) % 4])];
              if (k == 0)
                curve = {};
              const Fields point = next_comment(2);
              curve.parameters.push_back(
                (1 - std::cos(pi * static_cast<double>(k) / static_cast<double>(degree))) / 2);
              curve.points.push_back({number(point[0]), number(point[1])});
            }
        }

        constexpr std::array<int, 4> edge_of_name = {3, 1, 0, 2};
        for (const QuadMesh::Cell &cell : mesh.cells)
        {
          const Fields names = next_comment(4);
          for (int n = 0; n < 4; ++n)
            if (const int e = edge_of_name[n]; names[n] != "---")
              name_edge(QuadMesh::edge(cell.corners[e], cell.corners[(e + 1) % 4]), std::string(names[n]));
        }
      }

      TextFile &file;
      std::string keyword;
      std::map<std::string, std::string> options;
      std::string comment;
      std::map<long, std::size_t> cell_index;
      std::map<long, QuadMesh::Edge> line_elements;
      std::map<std::string, std::vector<long>> element_sets;
      std::map<std::string, unsigned int> ids;
      QuadMesh mesh;
    };
  }

  QuadMesh read_abaqus(TextFile &file)
  {
    return AbaqusReader(file).read();
  }
}
