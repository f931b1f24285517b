// rngscope-mpi: `check`, with the jobs of its campaigns spread over the ranks. Rank 0 reads the
// file, keeps the journal, hands out jobs as ranks come free, and runs jobs itself meanwhile.

#include <mpi.h>

#include <thread>

#include "rngscope/cli/commands/check.hpp"
#include "rngscope/cli/process.hpp"

namespace rngscope::cli {
namespace {

constexpr int kCoordinator = 0;

/// An empty order ends a rank; an empty result means that the job was cut short.
struct RankMessage {
  int sender = 0;
  std::string text;
};

void send(int rank, const std::string& text) {
  MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, rank, 0, MPI_COMM_WORLD);
}

/// Sleeps between probes: a blocking receive would spin on the core that a job needs.
RankMessage receive() {
  MPI_Status status{};
  for (int arrived = 0;; std::this_thread::sleep_for(std::chrono::milliseconds{2})) {
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived != 0) break;
  }
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  RankMessage message{status.MPI_SOURCE, std::string(static_cast<std::size_t>(length), '\0')};
  MPI_Recv(message.text.data(), length, MPI_CHAR, message.sender, 0, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

void distribute(const JobQueue& queue, int ranks) {
  int busy = 0;
  const auto hand_out = [&](int rank) {
    if (const auto order = queue.take()) {
      send(rank, encode_job_order(*order));
      ++busy;
    }
  };
  for (int rank = kCoordinator + 1; rank < ranks; ++rank) hand_out(rank);
  const std::jthread own_jobs{[&] { work_through(queue); }};
  while (busy > 0) {
    const RankMessage result = receive();
    --busy;
    // A rank that was told to stop gets no more work.
    if (result.text.empty()) continue;
    hand_out(result.sender);
    queue.finish(decode_job_record(result.text));
  }
}

ExitCode serve() {
  const Stop stop = stop_on_signals();
  for (RankMessage order = receive(); !order.text.empty(); order = receive()) {
    const auto record = run_job(decode_job_order(order.text), stop);
    send(kCoordinator, record ? encode_job_record(*record) : std::string{});
  }
  return ExitCode::pass;
}

ExitCode coordinate(int ranks, int argc, const char* const* argv) {
  const Command root{
      .name = "rngscope-mpi",
      .summary = "Run the campaigns of rngscope.toml over MPI",
      .example = "mpirun -n 64 rngscope-mpi check campaign.toml",
      .subcommands = {check_command(this_program().replace_filename("rngscope"),
                                    [ranks](const JobQueue& queue) { distribute(queue, ranks); })}};
  return dispatch(root, argc, argv);
}

}  // namespace
}  // namespace rngscope::cli

int main(int argc, char** argv) {
  namespace cli = rngscope::cli;
  int provided = 0;
  int rank = 0;
  int ranks = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const bool coordinates = rank == cli::kCoordinator;
  const int status = cli::run_program(
      [&] { return coordinates ? cli::coordinate(ranks, argc, argv) : cli::serve(); });
  if (coordinates) {
    for (int other = cli::kCoordinator + 1; other < ranks; ++other) cli::send(other, {});
  } else if (status != 0) {
    MPI_Abort(MPI_COMM_WORLD, status);  // The coordinator would wait for this rank for ever.
  }
  MPI_Finalize();
  return status;
}
