#pragma once

#include <rswe/flow/earthquake/bed_slope.h>
#include <rswe/flow/earthquake/dislocation.h>
#include <rswe/flow/earthquake/rupture.h>
#include <rswe/flow/earthquake/uplift.h>
#include <rswe/formats/geolocation.h>

namespace rswe::flow
{
  /// The sum of the uplifts of a model's faults. On a sphere each fault has a half-space of its own, which
  /// touches the sphere at its position.
  class FaultUplift : public Uplift
  {
  public:
    /// Times at which a sampler keeps the uplift of each place, at the most.
    static constexpr std::size_t most_times = 65;

    /// With a @p slope, the sideways motion of a sloping bed lifts the water too. Faults in degrees need a
    /// context that Geolocation knows. Without a @p rupture, all has slipped before the run.
    FaultUplift(const formats::FaultModel &model, double poisson_ratio, const Rupture *rupture,
                const std::optional<BedSlope> &slope, const Context &context);

    State value(const Place &place, double time) const override;
    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override;

    /// Writes the whole uplift by each fault that slips, in their order. The rupture must not spread.
    void lift_by_each(const Place &place, double *uplifts) const;

  private:
    /// A fault or a part of one, which slips all together.
    struct Piece
    {
      Dislocation dislocation;
      /// The fault's position in space, and the directions of east and north there.
      Vec3 position;
      Frame frame;
      /// Only for a unit source of SIFT on a sphere: its longitude and latitude.
      std::optional<Vec2> unit_source_at = {};
      Rupture::Times times = {};
      /// The share of its slip that falls into each interval of times(), from the one numbered here.
      std::size_t first_interval = 0;
      std::vector<double> shares = {};
    };

    /// A place in space, with the gradient of the depth there if that counts.
    struct Site
    {
      Vec2 coordinates;
      Vec3 position;
      Vec3 slope;
    };

    struct History;

    void add_pieces(const formats::FaultModel &model, double poisson_ratio, const Rupture *rupture);
    void share_out_slip();

    Site site_of(const Place &place) const;
    /// The place of a site in the half-space of a piece.
    Vec2 seen_from(const Piece &piece, const Site &site) const;
    double lift(const Piece &piece, const Site &site) const;

    /// That on which the faults lie. It is the mesh's, or the Earth if only the mesh is planar.
    Surface surface;
    std::optional<formats::Geolocation> geolocation;
    std::optional<BedSlope> slope;
    std::vector<Piece> pieces;
  };
}
