#pragma once

#include <rswe/grid/halo_exchange.h>
#include <rswe/kernel/fronts.h>

namespace rswe::stepping
{
  /// Turns the kernel::sign of each node of a patch into its kernel::role in the next step.
  class FrontMarks
  {
  public:
    using Bytes = NodeArray<std::uint8_t>;
    /// For each side that is an interface, the bytes of the other block's nodes on it.
    using Twins = std::array<NodeView<const std::uint8_t>, mesh::n_sides>;

    explicit FrontMarks(const grid::Patch &patch);

    /// The patch with room for a halo on every side, so that loops need no special case at a block's edge.
    static Box padded(const grid::Patch &patch);

    /// Makes the next look at the state cover dry land too, since anything may have changed.
    void forget_reach();

    /// @name Roles that the state alone does not give. They last until clear_extra_roles().
    /// @{
    void add_role(int i, int j, std::uint8_t role);
    void make_fronts_of_drained();
    void clear_extra_roles();
    /// @}

    /// Fronts are the rough nodes and their neighbours. The halo of the signs must be up to date.
    void find_roles(const Twins &signs_of_twins);

    /// Completes the roles, once their halo is up to date. Returns whether any differs from the last time.
    bool find_reach(const Twins &roles_of_twins);

    Bytes signs;
    Bytes roles;

  private:
    /// Calls `visit(i, j, twin)` for the active nodes on interfaces.
    template <typename Visit>
    void for_each_twin(const Twins &twins, const Visit &visit) const;

    const grid::Patch &patch;
    Bytes extra_roles;
    bool has_added_roles = true;
    /// The roles of the last step, and those of its twins.
    Bytes known_roles;
    std::vector<std::uint8_t> known_twins;
  };
}
