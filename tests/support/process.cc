#include "process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

namespace rswe::test
{
  Process::Process(const int ranks, const Settings &settings, const std::vector<std::string> &words,
                   std::shared_ptr<Scratch> folder, const std::vector<std::string> &launcher,
                   const std::string &file)
    : scratch(folder ? std::move(folder) : std::make_shared<Scratch>())
  {
    const Settings mpirun = {"env",
                             "OMPI_ALLOW_RUN_AS_ROOT=1",
                             "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                             "OMPI_MCA_pml=ob1",
                             "OMPI_MCA_btl=self,vader",
                             "OMPI_MCA_mpi_yield_when_idle=1",
                             "timeout",
                             "200",
                             "mpirun",
                             "--oversubscribe",
                             "--bind-to",
                             "none",
                             "-np",
                             std::to_string(ranks)};
    Settings arguments =
      (ranks > 1 ? mpirun : launcher) + Settings{program()} + words + arguments_for(file, settings, *scratch);
    std::vector<char *> pointers;
    for (std::string &argument : arguments)
      pointers.push_back(argument.data());
    pointers.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (*scratch / "stdout").c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (*scratch / "stderr").c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    const int error = posix_spawnp(&id, pointers[0], &actions, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
      throw std::runtime_error("cannot start " + arguments[0]);
  }

  Process::~Process()
  {
    if (has_ended())
      return;
    send(SIGKILL);
    waitpid(id, nullptr, 0);
  }

  bool Process::has_ended()
  {
    if (int status = 0; !wait_status && waitpid(id, &status, WNOHANG) == id)
      wait_status = status;
    return wait_status.has_value();
  }

  void Process::wait_for_file(const std::string &name)
  {
    while (!std::filesystem::exists(*scratch / ("out/" + name)) && !has_ended())
      std::this_thread::sleep_for(std::chrono::microseconds(100));
  }

  void Process::send(const int signal) const
  {
    if (!wait_status)
      kill(id, signal);
  }

  Outcome Process::finish()
  {
    while (!has_ended())
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    return {WIFEXITED(*wait_status) ? WEXITSTATUS(*wait_status) : -WTERMSIG(*wait_status),
            read_file(*scratch / "stdout"), read_file(*scratch / "stderr"), scratch};
  }
}
