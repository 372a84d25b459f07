#include <rswe/grid/line_table.h>
#include <rswe/sbp/paths.h>

#include <map>
#include <mutex>

namespace rswe::grid
{
  std::shared_ptr<const LineTable> LineTable::of(const Problem &problem, const Tile &tile, const int d)
  {
    static std::mutex mutex;
    static std::map<std::array<int, 6>, std::weak_ptr<const LineTable>> tables;

    const mesh::Domain &domain = problem.domain;
    const mesh::Block &block = domain.blocks[tile.block];
    const std::lock_guard lock(mutex);
    auto &known = tables[{domain.order, block.size[d], block.periodic[d] ? 1 : 0, tile.box.first[d],
                          tile.box.size[d], chunk_of(problem.precision())}];
    std::shared_ptr<const LineTable> table = known.lock();
    if (!table)
      known = table =
        std::make_shared<const LineTable>(block.derivative(d, domain.order), domain.order, tile.box.first[d],
                                          tile.box.size[d], problem.precision());
    return table;
  }

  LineTable::LineTable(const sbp::Derivative &derivative, const int order, const int first, const int size,
                       const Precision precision)
    : weights(weights::count, {{0, 0}, {size, 1}}, precision),
      coefficients(2 * sbp::closure_reach(order) + 1, {{0, 0}, {size, 1}}, precision)
  {
    for (int i = 0; i < size; ++i)
    {
      const int in_block = first + i;
      stencil_lengths.push_back({derivative.reach_back(in_block), derivative.reach_ahead(in_block)});
      weights.set(weights::weight, i, 0, derivative.weight(in_block));
      weights.set(weights::inverse, i, 0, 1 / derivative.weight(in_block));
      for (int k = -derivative.reach_back(in_block); k <= derivative.reach_ahead(in_block); ++k)
        coefficients.set(sbp::closure_reach(order) + k, i, 0, derivative.coefficient(in_block, k));
    }

    const int chunk = chunk_of(precision);
    for (int i = 0; i + chunk <= size; i += chunk)
      if (!derivative.is_closure(first + i) && !derivative.is_closure(first + i + chunk - 1))
        central = {central[1] == 0 ? i : central[0], i + chunk};
  }
}
