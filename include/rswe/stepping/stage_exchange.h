#pragma once

#include <rswe/base/parallel.h>
#include <rswe/grid/grid.h>
#include <rswe/kernel/task.h>

namespace rswe::stepping
{
  /**
   * Carries the swept unknowns from patch to patch between stages, on one rank or several. A
   * grid::HaloExchange does that for any field, but makes all patches wait for each other. This one needs no
   * wait of its own, because everything exists twice: during a stage, patches read the *current* lines and
   * buffers and write the others, and then the two swap.
   *
   * Three things travel:
   *
   * - At an interface, a line of traces, which the sweep writes and reads itself.
   * - At a halo along q, a line with the columns. The sweep copies each row of them while it has
   *   that row in its cache.
   * - At a halo along r, whole rows of the state, which write_buffers() and read_buffers() copy.
   *
   * A patch reads its neighbour's line in place where it can. Otherwise the line passes through a buffer too.
   */
  template <typename Number>
  class StageExchange
  {
  public:
    /// Collective.
    explicit StageExchange(const grid::Grid &grid);

    bool sends_to_other_ranks(std::size_t patch) const;

    /// The lines of a patch for the stage that is under way, or comes next.
    const kernel::SideLines<Number> &lines(const std::size_t patch) const
    {
      return side_lines[current][patch];
    }

    /// Before a patch's sweep: fills its halos along r, and its lines `beyond` the sides.
    void read_buffers(std::size_t patch, const NodeView<Number> &state) const;

    /// Then fills its halos along q, for a pass that cannot wait for the sweep to do so.
    void read_columns(std::size_t patch, const NodeView<Number> &state) const;

    /// After its sweep: copies what others need into the buffers.
    void write_buffers(std::size_t patch, const NodeView<const Number> &state);

    /// Starts the messages, once the patches that send to other ranks have packed.
    void start();

    /// Waits for the messages, once all patches have packed, and makes what was written current.
    void finish();

  private:
    /// Values that a patch copies into a buffer, or out of one.
    struct Copy
    {
      /// The side whose line holds them, or `in_state`.
      int side;
      Box box;
      bool reversed;
      /// The rank at the other end, and the place in the buffer that we share with it.
      int peer = 0;
      std::size_t offset = 0;
    };
    /// As a `side`, this says that the values are rows of the state and not a line.
    static constexpr int in_state = -1;

    /// The buffers that we share with one rank, in both sets.
    struct Buffers
    {
      std::size_t outgoing_size = 0;
      std::size_t incoming_size = 0;
      std::array<std::vector<Plain<Number>>, 2> outgoing;
      /// This rank needs none for itself, since it reads what it wrote.
      std::array<std::vector<Plain<Number>>, 2> incoming;
    };

    int n_components(int tile, int side) const;
    void allocate_lines(std::size_t patch);
    void add_link(const grid::Link &link);

    const grid::Grid &grid;
    int halo_width;
    /// Which of the two sets this stage reads.
    int current = 0;

    std::vector<NodeArray<Number>> storage;
    /// @name For each patch
    /// @{
    std::array<std::vector<kernel::SideLines<Number>>, 2> side_lines;
    std::vector<std::array<NodeView<Number>, mesh::n_sides>> received_lines;
    std::vector<std::vector<Copy>> sends;
    std::vector<std::vector<Copy>> receives;
    /// @}

    /// By rank.
    std::map<int, Buffers> buffers;
    parallel::Transfers transfers;
  };
}
