#include <rswe/mesh/domain.h>

namespace rswe::mesh
{
  std::vector<Vec3> Chart::positions(const std::vector<double> &q, const std::vector<double> &r) const
  {
    std::vector<Vec3> found;
    found.reserve(q.size() * r.size());
    for (const double r_j : r)
      for (const double q_i : q)
        found.push_back(position({q_i, r_j}));
    return found;
  }

  double Domain::n_nodes() const
  {
    double nodes = 0;
    for (const Block &block : blocks)
      nodes += static_cast<double>(block.size[0]) * block.size[1];
    return nodes;
  }

  std::string Domain::boundary_name(const unsigned int id) const
  {
    const std::string &name = boundaries.at(id);
    return name.empty() ? std::to_string(id) : name;
  }
}
