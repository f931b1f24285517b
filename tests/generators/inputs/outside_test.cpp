#include <sys/stat.h>

#include <csignal>

#include "generators/inputs/reading.hpp"

namespace rngscope::test {
namespace {

using testing::IsEmpty;

TEST(CommandInput, FillsInTheSeedAndReportsItOnlyThen) {
  EXPECT_EQ(read_all({.spec = "exec.text:echo {seed} 5 {seed}", .seed = 42}).values,
            (Values{42, 5, 42}));
  EXPECT_EQ(open_source({.spec = "exec.text:echo {seed}", .seed = 42})->seed(), 42U);
  EXPECT_EQ(open_source({.spec = "exec.text:echo 42"})->seed(), std::nullopt);
}

TEST(CommandInput, AFailedOrSilentChildIsAnError) {
  EXPECT_REFUSED(read_all({.spec = "exec.u32:true"}), "wrote nothing");
  EXPECT_REFUSED(read_all({.spec = "exec.u32:head -c 99999 /dev/zero; exit 3"}),
                 "exited with status 3");
  EXPECT_REFUSED(read_all({.spec = "exec.u32:sleep 60 & kill -SEGV $$"}), "killed by signal 11");
  EXPECT_REFUSED(read_all({.spec = "exec.u32:./no-such-program 2>/dev/null"}), "was not found");
}

TEST(CommandInput, TheChildHasTheDefaultSigpipe) {
  const auto previous = std::signal(SIGPIPE, SIG_IGN);
  EXPECT_REFUSED(read_all({.spec = "exec.text:kill -PIPE $$; echo 5"}), "killed by signal 13");
  std::signal(SIGPIPE, previous);
}

TEST(CommandInput, NoDescendantOutlivesTheSource) {
  Values pids(3);
  EXPECT_EQ(
      open_source({.spec = "exec.text:sleep 60 & echo $!; setsid sleep 60 & echo $! $$; yes 77"})
          ->fill(pids),
      3U);
  for (const std::uint64_t pid : pids) EXPECT_NE(kill(static_cast<pid_t>(pid), 0), 0);
}

TEST(PipeInput, AStalledProducerYieldsToTheStop) {
  const TempDir folder;
  const std::string fifo = folder.path() / "fifo";
  ASSERT_EQ(mkfifo(fifo.c_str(), 0600), 0);
  EXPECT_THAT(read_all({.spec = "file:" + fifo, .stop = Stop{}.after(0.1)}).values, IsEmpty());
  // The unfinished 34 might have been 345.
  EXPECT_EQ(
      read_all({.spec = "exec.text:printf '12\\n34'; sleep 600", .stop = Stop{}.after(2)}).values,
      Values{12});
}

TEST(OpenSource, PointsToTheRightSpecOrCommand) {
  Values words(9);
  EXPECT_EQ(open_source({.spec = "file:/dev/urandom"})->fill(words), 9U);
  EXPECT_REFUSED(open_source({.spec = "/dev/urandom"}), "file:/dev/urandom");
  EXPECT_REFUSED(open_source({.spec = "file:/"}), "is a folder");
  EXPECT_REFUSED(open_source({.spec = "file:no/such"}), "No such file");
  EXPECT_REFUSED(open_source({.spec = "sobol:n=8,s=2"}), "rngscope analyze sobol:n=8,s=2");
  EXPECT_REFUSED(open_source({.spec = "normal"}), "rngscope fit");
  EXPECT_REFUSED(open_source({.spec = "mt1993"}), "did you mean 'mt19937'");
  EXPECT_REFUSED(open_source({.spec = "pcg32", .range = Range::of_bits(31)}),
                 "declares its own range");
}

std::unique_ptr<Source> plugin(const std::string& name) {
  return open_source({.spec = "plugin:" + (build_dir() / "tests" / (name + "_plugin.so")).string(),
                      .seed = 1234567});
}

TEST(Plugin, TheExampleSeedsJumpsAndSplits) {
  const auto source = plugin("splitmix");
  Values words(5);
  source->fill(words);
  // From state 6457827717110365317, which is SplitMix64's first output for the seed.
  EXPECT_EQ(words[0], 9709514789577493705U);
  EXPECT_EQ(source->seed(), 1234567U);
  const auto jumped = plugin("splitmix");
  ASSERT_TRUE(jumped->jump({.steps = 1, .shift = 2}));
  Values one(1);
  jumped->fill(one);
  EXPECT_EQ(one[0], words[4]);
  plugin("splitmix")->split()->fill(one);
  EXPECT_THAT(words, testing::Not(testing::Contains(one[0])));
}

TEST(Plugin, FaultsAreErrors) {
  EXPECT_REFUSED(plugin("missing"), "cannot load");
  EXPECT_REFUSED(plugin("no_entry"), "does not export rngscope_plugin_entry");
  EXPECT_REFUSED(plugin("future"), "ABI version 99");
  const auto die = plugin("out_of_range");
  EXPECT_EQ(die->seed(), std::nullopt);
  EXPECT_FALSE(die->jump({1}));
  EXPECT_EQ(die->split(), nullptr);
  Values words(1);
  EXPECT_REFUSED(die->fill(words), "gave 7, outside the range 1..6");
}

}  // namespace
}  // namespace rngscope::test
