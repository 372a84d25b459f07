#pragma once

#include "run.h"

namespace rswe::test
{
  /// The program in a process of its own, under mpirun if it has several ranks.
  class Process
  {
  public:
    /// @p launcher comes before the program's name.
    Process(int ranks, const Settings &settings, const std::vector<std::string> &words,
            std::shared_ptr<Scratch> scratch, const std::vector<std::string> &launcher = {},
            const std::string &file = "");
    ~Process();

    /// Returns once the run has a file of this name, or has ended.
    void wait_for_file(const std::string &name);

    void send(int signal) const;
    Outcome finish();

  private:
    bool has_ended();

    std::shared_ptr<Scratch> scratch;
    int id = -1;
    std::optional<int> wait_status;
  };
}
