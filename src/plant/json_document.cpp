#include "plant/json_document.hpp"

#include <hart/model/text.hpp>

#include <nlohmann/json.hpp>

#include <set>
#include <sstream>

namespace hart::plant::detail {
namespace {

class document_builder final : public nlohmann::json::json_sax_t {
 public:
  document_builder(std::string_view json, std::size_t deepest)
      : input{std::string{json}}, json_{json}, deepest_{deepest} {}

  std::istringstream input;
  json_document document;

  bool null() override { return add({}); }
  bool boolean(bool flag) override { return add({flag}); }
  bool number_integer(number_integer_t number) override { return add({number}); }
  bool number_unsigned(number_unsigned_t number) override {
    return std::in_range<std::int64_t>(number) ? add({static_cast<std::int64_t>(number)})
                                               : add({static_cast<double>(number)});
  }
  bool number_float(number_float_t number, const string_t& /*written*/) override {
    return add({number});
  }
  bool string(string_t& words) override { return add({std::move(words)}); }
  bool binary(binary_t& /*never*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open({value::record{}}); }
  bool start_array(std::size_t /*size*/) override { return open({value::array{}}); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    level& inner = open_.back();
    if (!inner.keys.insert(name).second) refuse(fmt::format("{} is given twice", in_quotes(name)));
    inner.key = name;
    if (open_.size() <= 2)
      document.lines.emplace((open_.size() == 2 ? '/' + open_.front().key : "") + '/' + name,
                             line());
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& fault) override {
    // The library's text begins with its own name for the error and the place, and ends in a
    // quotation.
    std::string_view cause = fault.what();
    if (const auto dash = cause.find(" - "); dash != std::string_view::npos)
      cause.remove_prefix(dash + 3);
    refuse(fmt::format(
        "this is not JSON: {}",
        printable(cause.substr(0, std::min(cause.find("; last read"), std::size_t{100})))));
  }

 private:
  struct level {
    value held;
    std::string key{};
    std::set<std::string> keys{};
  };

  std::size_t line() {
    const auto reached =
        static_cast<std::size_t>(input.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    for (; counted_ + 1 < reached; ++counted_) line_ += json_[counted_] == '\n' ? 1U : 0U;
    return line_;
  }

  [[noreturn]] void refuse(std::string_view cause) {
    throw error{errc::invalid_value, fmt::format("line {}: {}", line(), cause)};
  }

  bool open(value empty) {
    if (open_.size() == deepest_) refuse(fmt::format("it is nested more than {} deep", deepest_));
    open_.push_back({std::move(empty)});
    return true;
  }

  bool close() {
    value finished = std::move(open_.back().held);
    open_.pop_back();
    return add(std::move(finished));
  }

  bool add(value member) {
    if (open_.empty()) {
      document.root = std::move(member);
    } else if (auto* items = std::get_if<value::array>(&open_.back().held.data)) {
      items->push_back(std::move(member));
    } else {
      std::get<value::record>(open_.back().held.data)
          .push_back({open_.back().key, std::move(member)});
    }
    return true;
  }

  std::string_view json_;
  std::size_t deepest_;
  std::vector<level> open_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

void write_indented(const value& shown, const std::string& indent, std::string& json) {
  const auto* members = std::get_if<value::record>(&shown.data);
  const auto* items = std::get_if<value::array>(&shown.data);
  const bool has_records = items != nullptr && !items->empty() &&
                           std::holds_alternative<value::record>(items->front().data);
  if (!has_records && (members == nullptr || members->empty())) {
    json += to_json(shown);
    return;
  }
  const std::string inner = indent + "  ";
  json += has_records ? '[' : '{';
  for (std::size_t at = 0; at < (has_records ? items->size() : members->size()); ++at) {
    json += (at == 0 ? "\n" : ",\n") + inner;
    if (!has_records) json += hart::to_json(value{(*members)[at].name}) + ": ";
    write_indented(has_records ? (*items)[at] : (*members)[at].value, inner, json);
  }
  json += '\n' + indent + (has_records ? ']' : '}');
}

}  // namespace

error json_document::at(std::string_view path, const error& cause) const {
  while (!path.empty() && !lines.contains(path)) path = path.substr(0, path.rfind('/'));
  return error{cause.code(),
               fmt::format("line {}: {}", path.empty() ? 1 : lines.find(path)->second, cause)};
}

json_document parse_json(std::string_view json, std::size_t deepest) {
  document_builder builder{json, deepest};
  nlohmann::json::sax_parse(builder.input, &builder);
  return std::move(builder.document);
}

std::string indented_json(const value& shown) {
  std::string json;
  write_indented(shown, "", json);
  return json + '\n';
}

}  // namespace hart::plant::detail
