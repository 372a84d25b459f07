#pragma once

#include <rswe/base/parallel.h>
#include <rswe/scheme/grid.h>

namespace rswe::scheme
{
  /**
   * Carries halos and interface traces between patches, on one rank or several. Patches pack into one set of
   * buffers while they unpack from another, so a stage needs no barrier between the two.
   */
  template <typename Number>
  class Exchange
  {
  public:
    explicit Exchange(const Grid &grid);

    bool sends_to_other_ranks(std::size_t patch) const;

    void pack(std::size_t patch, const kernel::Arrays<Number> &arrays);

    /// Starts the messages, once the patches that send to other ranks have packed.
    void start();

    /// Waits for them, once all have packed, and makes their content current.
    void finish();

    void unpack(std::size_t patch, const kernel::Arrays<Number> &arrays) const;

  private:
    /// One end of a copy from patch to patch.
    struct Link
    {
      /// The side whose traces are copied, or -1 for the state.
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

    void link_halo(const Grid &grid, int tile, int side, int neighbor);
    void link_interface(const Grid &grid, int tile, int side);
    void add_link(const Grid &grid, int sender, Link from, int receiver, Link to);

    std::vector<std::vector<Link>> sends;
    std::vector<std::vector<Link>> receives;
    std::map<int, Buffers> buffers;
    int current = 0;
    parallel::Transfers transfers;
  };
}
