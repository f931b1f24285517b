#include "rngscope/workflows/campaign/job.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <array>
#include <bit>
#include <nlohmann/json.hpp>

#include "rngscope/core/error.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/child_process.hpp"
#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/formats/escape.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/saved.hpp"

namespace rngscope {
namespace {

constexpr int kPollMilliseconds = 50;
/// The report comes last, after whatever the source prints; only so much of that is kept.
constexpr std::size_t kOutputKept = 16 * kMiB;
constexpr std::string_view kReportStart = "{\n  \"schema\"";
constexpr std::size_t kLongestMessage = 400;
/// With fewer, two sound sources could give the same digest by chance.
constexpr std::size_t kFewestDigested = 64;

/// Nothing if `stop` came before the end.
std::optional<std::string> read_to_end(const Descriptor& input, const Stop& stop) {
  std::string text;
  std::array<char, 65536> block;
  while (!stop.requested()) {
    pollfd event{.fd = input.get(), .events = POLLIN};
    if (poll(&event, 1, kPollMilliseconds) <= 0) continue;
    const ssize_t got = read(input.get(), block.data(), block.size());
    if (got == 0 || (got < 0 && errno != EINTR)) return text;
    if (got > 0) text.append(block.data(), static_cast<std::size_t>(got));
    if (text.size() > 2 * kOutputKept) text.erase(0, kOutputKept);
  }
  return std::nullopt;
}

std::optional<std::uint64_t> digest_of(const Report& report) {
  std::vector<double> values = report.sample;
  for (const TestResult& result : report.results) {
    if (result.verdict != Status::skipped) values.push_back(result.value);
  }
  // A published battery keeps no sample, but its statistics are as telling.
  const std::size_t fewest = report.sample.empty() ? 12 : kFewestDigested;
  if (values.size() < fewest) return std::nullopt;
  std::uint64_t digest = 0;
  for (const double value : values)
    digest = mix64(digest + kGoldenGamma + std::bit_cast<std::uint64_t>(value));
  return digest;
}

void keep_report(const Report& report, JobRecord& record) {
  record.end = report.verdict == Verdict::fail ? JobEnd::fail : JobEnd::pass;
  if (report.verdict == Verdict::inconclusive) {
    record.end = JobEnd::inconclusive;
    record.detail = verdict_reason(report);
  }
  record.bytes = report.bytes;
  record.digest = digest_of(report);
  for (const TestResult& result : report.results) {
    if (result.verdict != Status::skipped) record.results.push_back(result);
  }
}

void keep_failure(std::string_view output, const std::string& ending, JobRecord& record) {
  output = trim(output);
  std::string_view last_line = output.substr(output.rfind('\n') + 1);
  constexpr std::string_view kOurs = "rngscope: ";
  const bool explained = last_line.starts_with(kOurs);
  if (explained) last_line.remove_prefix(kOurs.size());
  record.detail = explained ? "" : "the job " + ending + (last_line.empty() ? "" : ": ");
  record.detail += shorten(last_line, kLongestMessage);
  const bool signalled = record.detail.find("was killed") != std::string::npos;
  record.end = explained && !signalled ? JobEnd::error : JobEnd::crashed;
}

std::string json_line(const Json& object) {
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::optional<JobRecord> run_job(const JobOrder& order, const Stop& stop) {
  JobRecord record{.index = order.index};
  try {
    ChildProcess process{"exec </dev/null 2>&1; " + order.command};
    const auto output = read_to_end(process.take_output(), stop.after(order.timeout_seconds));
    if (stop.requested()) return std::nullopt;
    if (!output) {
      record.end = JobEnd::hung;
      record.detail =
          fmt::format("no result within the timeout of {:.4g} s", order.timeout_seconds);
    } else if (const std::size_t start = output->rfind(kReportStart); start != std::string::npos) {
      const Report report =
          report_from_json(std::string_view{*output}.substr(start), "the job's output");
      // A scheduler that ends the allocation signals the job too; it is then still to be done.
      if (report.interrupted) return std::nullopt;
      keep_report(report, record);
    } else {
      keep_failure(*output, process.failure().value_or("ended without a report"), record);
    }
  } catch (const Error& error) {
    record.detail = error.what();
  }
  return record;
}

std::string encode_job_order(const JobOrder& order) {
  return json_line({{"schema", kJsonSchemaVersion},
                    {"job", order.index},
                    {"command", order.command},
                    {"timeout", order.timeout_seconds}});
}

JobOrder decode_job_order(std::string_view line) {
  JobOrder order;
  read_json_text(line, "a message", "a job", [&](const Json& object) {
    order = {json_count(object, "job"), object.at("command"), object.at("timeout")};
  });
  return order;
}

std::string encode_job_record(const JobRecord& record) {
  Json object{{"schema", kJsonSchemaVersion},   {"job", record.index},
              {"outcome", name_of(record.end)}, {"bytes", record.bytes},
              {"detail", record.detail},        {"results", Json::array()}};
  if (record.digest) object["digest"] = std::to_string(*record.digest);
  for (const TestResult& result : record.results) {
    object["results"].push_back(Json::array({result.test, result.family, result.statistic,
                                             result.log10_p, result.verdict == Status::fail}));
  }
  return json_line(object);
}

JobRecord decode_job_record(std::string_view line) {
  JobRecord record;
  read_json_text(line, "a line", "a job's result", [&](const Json& object) {
    record = {json_count(object, "job"), parse_job_end(object.at("outcome").get<std::string>()),
              json_count(object, "bytes"), object.at("detail")};
    if (object.contains("digest")) record.digest = json_count(object, "digest");
    for (const Json& row : json_list(object, "results")) {
      TestResult& result = record.results.emplace_back();
      result.test = row.at(0);
      result.family = row.at(1);
      result.statistic = row.at(2);
      result.log10_p = row.at(3);
      result.verdict = row.at(4).get<bool>() ? Status::fail : Status::pass;
    }
  });
  return record;
}

}  // namespace rngscope
