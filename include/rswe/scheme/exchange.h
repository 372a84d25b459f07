#pragma once

#include <rswe/base/parallel.h>
#include <rswe/scheme/grid.h>

namespace rswe::scheme
{
  /**
   * Carries halos and interface traces between patches, on one rank or several. Patches write one set of
   * lines and buffers while they read another, so a stage needs no barrier between the two.
   */
  template <typename Number>
  class Exchange
  {
  public:
    explicit Exchange(const Grid &grid);

    bool sends_to_other_ranks(std::size_t patch) const;

    /// For the stage that is under way, or comes next.
    const kernel::SideLines<Number> &lines(const std::size_t patch) const
    {
      return side_lines[current][patch];
    }

    void pack(std::size_t patch, const NodeView<Number> &state);

    /// Starts the messages, once the patches that send to other ranks have packed.
    void start();

    /// Waits for them, once all have packed, and makes their content current.
    void finish();

    /// Fills the halos along r, and the lines beyond the sides.
    void unpack(std::size_t patch, const NodeView<Number> &state) const;

  private:
    /// One end of a copy from patch to patch.
    struct Link
    {
      /// The side whose line is copied, or -1 for the state.
      int side;
      Box box;
      bool reversed;
      int peer;
      std::size_t offset;
    };

    struct Buffers
    {
      std::size_t outgoing_size = 0;
      std::size_t incoming_size = 0;
      std::array<std::vector<Number>, 2> outgoing;
      /// Unused for this rank itself, which reads what it wrote.
      std::array<std::vector<Number>, 2> incoming;
    };

    void allocate_lines(const Grid &grid, std::size_t patch);
    void link_halo(const Grid &grid, int tile, int side, int neighbor);
    void link_interface(const Grid &grid, int tile, int side);
    void add_link(const Grid &grid, int sender, Link from, int receiver, Link to);

    std::vector<NodeArray<Number>> storage;
    std::array<std::vector<kernel::SideLines<Number>>, 2> side_lines;
    std::vector<std::vector<Link>> sends;
    std::vector<std::vector<Link>> receives;
    std::map<int, Buffers> buffers;
    int current = 0;
    parallel::Transfers transfers;
  };
}
