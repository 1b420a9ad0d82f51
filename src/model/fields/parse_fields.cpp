#include <hart/model/codec.hpp>

#include "model/fields/limits.hpp"
#include "model/fields/nested_visitor.hpp"
#include "model/fields/typed_text.hpp"

#include <deque>
#include <map>

namespace hart::detail {
namespace {

using word_queue = std::deque<std::string>;

// A name starts in lower case, so that packed text such as "A=B" stays a value.
bool looks_like_a_name(std::string_view prefix) {
  return !prefix.empty() && prefix.front() >= 'a' && prefix.front() <= 'z' &&
         prefix.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.-") ==
             std::string_view::npos;
}

std::string field_names(const std::vector<field_info>& known) {
  std::vector<std::string_view> names;
  for (const field_info& field : known) {
    if (field.type != "password") names.emplace_back(field.name);
  }
  if (names.empty()) return "this takes no values";
  return fmt::format("the fields are {}", fmt::join(names, ", "));
}

// The words, sorted into those that name their field and those that go by position.
class supply {
 public:
  supply(const std::vector<std::string>& words, std::vector<field_info> known)
      : known_{std::move(known)} {
    for (const std::string& word : words) sort_in(word);
  }

  [[nodiscard]] bool offers(const std::string& path) const {
    return !bare_.empty() || std::any_of(named_.begin(), named_.end(), [&path](const auto& entry) {
      return !entry.second.empty() && (entry.first == path || entry.first.starts_with(path + '.'));
    });
  }

  // A field that was named takes no bare word, even once its own have run out.
  [[nodiscard]] bool offers_item(const std::string& path) const {
    const auto named = named_.find(path);
    return named == named_.end() ? offers(path) : !named->second.empty();
  }

  std::optional<std::string> take(const std::string& path) {
    const auto named = named_.find(path);
    word_queue& words = named == named_.end() ? bare_ : named->second;
    if (words.empty()) return std::nullopt;
    std::string word = std::move(words.front());
    words.pop_front();
    return word;
  }

  // Turns the next word for a list into one word for each item.
  void expand(const std::string& path, bool hex) {
    const bool was_named = named_.contains(path);
    const auto word = take(path);
    if (!word) return;
    std::vector<std::string> items;
    if (hex) {
      for (const std::uint8_t byte : from_hex(*word)) items.push_back(std::to_string(byte));
    } else {
      items = split_at_commas(*word);
    }
    word_queue& words = was_named || hex || items.size() > 1 ? named_[path] : bare_;
    words.insert(words.begin(), items.begin(), items.end());
  }

  void check_all_taken() const {
    if (!bare_.empty()) {
      throw error{errc::invalid_value, fmt::format("too many values: {}", field_names(known_))};
    }
    for (const auto& [path, words] : named_) {
      if (words.empty()) continue;
      throw error{errc::invalid_value,
                  fmt::format("{} has too many values, or none is sent in this form", path)};
    }
  }

 private:
  void sort_in(const std::string& word) {
    const auto equals = word.find('=');
    const std::string prefix = equals == std::string::npos ? "" : word.substr(0, equals);
    const std::string name = normal_name(prefix);
    const auto field = std::find_if(known_.begin(), known_.end(),
                                    [&name](const field_info& each) { return each.name == name; });
    if (field == known_.end() && !looks_like_a_name(prefix)) {
      bare_.push_back(word);
    } else if (field == known_.end()) {
      throw error{errc::unknown_name,
                  fmt::format("there is no field {}: {}", in_quotes(prefix), field_names(known_))};
    } else if (field->type == "password") {
      throw error{errc::invalid_value, "a password is never taken from an argument"};
    } else if (named_.contains(name) && field->max_items == 0) {
      throw error{errc::invalid_value, fmt::format("{} is given twice", name)};
    } else {
      named_[name].push_back(word.substr(equals + 1));
    }
  }

  std::vector<field_info> known_;
  word_queue bare_;
  std::map<std::string, word_queue> named_;
};

class parser final : public nested_visitor {
 public:
  parser(const arguments& typed, supply& words, unsigned hart_revision)
      : nested_visitor{visit_mode::parse, hart_revision}, typed_{typed}, words_{words} {}

  void visit(const scalar_field& field, scalar& held) override {
    const std::string path = path_of(field.name);
    if (field.type.kind == scalar_kind::password) {
      if (!typed_.ask_password) reject_value(errc::invalid_value, path, "is needed", field);
      held.characters = typed_.ask_password(path).reveal();
    } else if (const auto word = words_.take(path)) {
      held = parse_scalar(path, field, *word);
    } else if (!field.options.has_default) {
      reject_value(errc::invalid_value, path, "is missing", field);
    }
  }

  bool enter_optional(std::string_view name, bool present, std::size_t /*size*/) override {
    return present || words_.offers(path_of(name));
  }

  void enter_list(const list_field& field) override {
    const std::string path = path_of(field.name);
    keep_default_ = field.options.has_default && !words_.offers(path);
    words_.expand(path, field.options.encoding == encoding::hex);
    nested_visitor::enter_list(field);
  }

  bool next_item(std::size_t index) override {
    if (keep_default_) return nested_visitor::next_item(index);
    return index < innermost().min_items || words_.offers_item(path_of({}));
  }

 private:
  const arguments& typed_;
  supply& words_;
  bool keep_default_ = false;
};

}  // namespace

void parse_fields(message_ref message, const arguments& typed, unsigned revision) {
  supply words{typed.words, list_fields(message)};
  parser reader{typed, words, revision};
  message.accept(reader);
  words.check_all_taken();
  encode_fields(message, revision, true);
}

}  // namespace hart::detail
