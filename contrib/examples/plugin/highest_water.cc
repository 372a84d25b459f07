#include <rswe/base/log.h>
#include <rswe/base/parallel.h>
#include <rswe/output/interface.h>

#include <algorithm>

namespace my_plugins
{
  using namespace rswe;

  /// Follows the highest elevation anywhere, and adds it to summary.json.
  class HighestWater : public output::Interface
  {
  public:
    void parse_parameters(const Section &section) override { log = &section.log(); }

    void start(const output::Solution & /*solution*/, output::Folder & /*folder*/,
               const output::Memory *saved) override
    {
      if (saved != nullptr && saved->count("highest water") > 0)
        highest = saved->at("highest water").front();
    }

    void observe(const output::Solution &solution) override
    {
      solution.for_each_node([&](const Place & /*place*/, const State &state, double /*area*/)
                             { highest = std::max(highest, state.elevation); });
      highest = parallel::max(highest);
    }

    void save(output::Memory &memory) override { memory["highest water"] = {highest}; }

    void finish(const output::Solution & /*solution*/, bool /*has_failed*/, Json &summary) override
    {
      summary.set("highest_water", highest);
      log->info("Highest water: " + std::to_string(highest) + " m");
    }

  private:
    double highest = -HUGE_VAL;
    Log *log = nullptr;
  };

  RSWE_REGISTER(HighestWater, "highest water", "Reports the highest elevation of the run.");
}
