#include <rswe/flow/buoyant.h>
#include <rswe/flow/spreadable.h>
#include <rswe/formats/records/hydrograph.h>

namespace rswe::flow
{
  class River : public Buoyant, public Spreadable
  {
  public:
    static void declare_parameters(Section &section)
    {
      formats::Hydrograph::declare_parameters(section);
      section.declare("Elevation", "0",
                      "The river's level on the boundary, as a formula in t. It sets the depths by which the "
                      "discharge is shared.");
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      discharge.emplace(section, context());
      elevation = section.expression("Elevation", {"t"});
      origin = section.origin("Type");
    }

    State value(const Place &place, const double time) const override
    {
      State state;
      sampler({place})->evaluate(time, 0, 1, &state);
      return state;
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      require_boundary();
      using Node = std::pair<double, Vec2>;
      return make_sampler<State>(
        places, [this](const Place &place) { return Node(place.depth, banks->inward(place.coordinates)); },
        [this](const double time)
        {
          return [stage = banks->stage((*discharge)(time), elevation({time, 0}))](const Node &node)
          { return stage.at(node.first, node.second); };
        });
    }

    bool is_steady() const override { return discharge->is_steady() && !elevation.depends_on("t"); }
    bool includes_tide() const override { return true; }

    void require_times(const double start, const double end) const override
    {
      require_boundary();
      discharge->require_times(start, end);
    }

    bool needs_cross_section() const override { return !banks; }

    std::shared_ptr<const Interface> spread_over(const CrossSection &section) const override
    {
      auto spread = std::make_shared<River>(*this);
      spread->banks.emplace(section);
      return spread;
    }

  private:
    void require_boundary() const
    {
      if (!banks)
        throw InputError(origin, "the flow `river` serves only as the `Data` of an open boundary",
                         "For a river inside the mesh, use the forcing `river`.");
    }

    std::optional<formats::Hydrograph> discharge;
    Expression elevation;
    std::optional<CrossSection> banks;
    Origin origin;
  };

  RSWE_REGISTER(River, "river",
                "A total discharge that comes in through the boundaries with this data, shared by their "
                "conveyance. `mass flux` imposes it.");
}
