#pragma once

#include <rswe/sbp/interior.h>

#include "rows.h"

/// What a patch shows its neighbours along its sides. Sides 0 and 1 are the first and the last column, and 2
/// and 3 the first and the last row.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  template <typename System>
  constexpr int trace_size = System::is_thermal ? int(thermal_trace::count) : trace::count;

  /// Calls `visit(in_state, in_line)` for the @p width nodes from (first, j) on.
  template <int count, typename InLine, typename Visit>
  void for_each_in_columns(const NodeView<Value> &state, const int first, const int width, const int j,
                           const NodeView<InLine> &line, const Visit &visit)
  {
    InLine *const in_line = &line(0, j, 0);
    for (int k = 0; k < width; ++k)
    {
      Value *const node = &state(0, first + k, j);
      for (std::ptrdiff_t c = 0; c < count; ++c)
        visit(node[c * chunk], in_line[(c + std::ptrdiff_t(count) * k) * chunk]);
    }
  }

  /// The columns of halos are copied a row at a time, so that a sweep can do it while
  /// the row is in its cache.
  template <typename System>
  [[gnu::flatten]] void take_columns(const PatchView &patch, const Task<Number> &task, const int width,
                                     const int j)
  {
    for (int side = 0; side < 2; ++side)
      if (patch.has_halo[side])
        for_each_in_columns<n_unknowns<System>>(
          typed(task.state), side == 0 ? -width : patch.size[0], width, j, typed(task.lines->beyond[side]),
          [](Value &in_state, const Value &in_line) { in_state = in_line; });
  }

  template <typename System>
  [[gnu::flatten]] void show_columns(const PatchView &patch, const Task<Number> &task, const int width,
                                     const int j)
  {
    for (int side = 0; side < 2; ++side)
      if (patch.has_halo[side])
        for_each_in_columns<n_unknowns<System>>(typed(task.state), side == 0 ? 0 : patch.size[0] - width,
                                                width, j, typed(task.lines->renewed[side]),
                                                [](const Value &in_state, Value &in_line)
                                                { in_line = in_state; });
  }

  /// Writes the traces of the state on the interface at @p side.
  template <typename System>
  [[gnu::flatten]] void show_interface(const PatchView &patch, const Task<Number> &task, const int side)
  {
    const int d = side / 2, across = side % 2 * (patch.size[d] - 1);
    const NodeView<Number> line = task.lines->renewed[side];
    const Row<Number, trace_size<System>> traces(line, 0);

    // The covariant components across and along the side are copied first, and turned into u_n and u_s below.
    // So is the content into the contrast.
    if (d == 0)
    {
      const Value *node = &typed(task.state)(0, across, 0);

      for (int j = 0; j < patch.size[1]; ++j, node += task.state.row_stride)
      {
        Value *const shown = &typed(line)(0, j, 0);
        constexpr std::ptrdiff_t apart = chunk;
        shown[trace::elevation * apart] = node[unknown::eta * apart];
        shown[trace::u_n * apart] = node[unknown::u_q * apart];
        shown[trace::u_s * apart] = node[unknown::u_r * apart];
        if constexpr (System::is_thermal)
          shown[thermal_trace::contrast * apart] = node[thermal_unknown::content * apart];
      }
    }
    else
      for_each_pack(0, patch.size[0],
                    [&, state = UnknownsRow<System>(task.state, across)](const Spot at)
                    {
                      traces.set(trace::elevation, at, state(unknown::eta, at));
                      traces.set(trace::u_n, at, state(unknown::u_r, at));
                      traces.set(trace::u_s, at, state(unknown::u_q, at));
                      if constexpr (System::is_thermal)
                        traces.set(thermal_trace::contrast, at, state(thermal_unknown::content, at));
                    });

    const SideGeometryRow sides(patch.interfaces[side], 0);
    const auto turn = [&](const Spot at)
    {
      const Pack u_s = traces(trace::u_s, at) * sides(side_geometry::inverse_tangent, at);
      traces.set(trace::u_n, at,
                 (traces(trace::u_n, at) - sides(side_geometry::skew, at) * u_s) *
                   sides(side_geometry::inverse_normal, at));
      traces.set(trace::u_s, at, u_s);
      traces.set(trace::rest_depth, at, sides(side_geometry::rest_depth, at));
      if constexpr (System::is_thermal)
        traces.set(
          thermal_trace::contrast, at,
          Thermal::contrast(traces(thermal_trace::contrast, at),
                            Thermal::depth(traces(trace::rest_depth, at), traces(trace::elevation, at))));
    };
    for_each_pack(0, patch.size[1 - d], turn);
  }

  template <typename System>
  void show_interfaces(const PatchView &patch, const Task<Number> &task)
  {
    for (int side = 0; side < 4; ++side)
      if (patch.interfaces[side])
        show_interface<System>(patch, task, side);
  }

  inline int halo_width(const PatchView &patch)
  {
    return sbp::halo_width(patch.order, static_cast<bool>(patch.dissipation));
  }

  template <typename System>
  void show_all(const PatchView &patch, const Task<Number> &task)
  {
    show_interfaces<System>(patch, task);
    for (int j = 0; j < patch.size[1]; ++j)
      show_columns<System>(patch, task, halo_width(patch), j);
  }
}
