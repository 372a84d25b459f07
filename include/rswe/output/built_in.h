#pragma once

#include <rswe/base/node_array.h>
#include <rswe/output/interface.h>
#include <rswe/output/schedule.h>

namespace rswe::output
{
  /// A number for each node that belongs in a checkpoint: one component of an array for each patch.
  struct NodeField
  {
    std::string name;
    std::vector<NodeView<double>> arrays;
    int component = 0;
  };

  /// An observer that keeps values on the nodes also derives from this.
  class KeepsNodeFields
  {
  public:
    virtual ~KeepsNodeFields() = default;
    virtual std::vector<NodeField> node_fields() const = 0;
  };

  /// The times of field output, which the statistics follow too.
  class FieldTimes
  {
  public:
    static void declare_parameters(Section &section);
    FieldTimes(const Section &section, const Context &context);

    /// A resumed run keeps its default interval, although that depends on the end time.
    void start(double time, const Memory *saved);
    void save(Memory &memory) const;

    Schedule schedule;
    bool writes_fields = true;

  private:
    double start_time;
    bool is_default;
  };

  /// Declares the entries of the section `Output`.
  void declare_built_in_observers(Section &section);

  /// The observers that the section `Output` asks for.
  std::vector<std::unique_ptr<Interface>> make_built_in_observers(Section &section, const Context &context);

  /// @name Each returns null if it is not asked for
  /// @{
  std::unique_ptr<Interface> make_fields(const Section &section, const Context &context);
  std::unique_ptr<Interface> make_statistics(const Section &section, const Context &context);
  std::unique_ptr<Interface> make_gauges(Section &section, const Context &context);
  std::unique_ptr<Interface> make_maxima(const Section &section, const Context &context);
  std::unique_ptr<Interface> make_nest_record(const Section &section, const Context &context);
  /// @}
}
