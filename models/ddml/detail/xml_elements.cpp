#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/xml_elements.hpp>

#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <memory>

namespace exadevs::ddml::detail {
namespace {

constexpr std::string_view xml_blanks = " \t\r\n";

class ElementParser {
 public:
  explicit ElementParser(const Source& source) : source_(source) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), handler<&ElementParser::open>,
                          handler<&ElementParser::close>);
    XML_SetCharacterDataHandler(parser_.get(), handler<&ElementParser::take_text>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), handler<&ElementParser::refuse_doctype>);
  }

  XmlElement parse() {
    // XML allows nothing before its declaration, but a blank line there does no harm.
    start_ = source_.text.find_first_not_of(xml_blanks);
    if (start_ == std::string::npos || source_.text[start_] != '<')
      throw Fault(Position{&source_, 0},
                  "this is not XML. A model begins with <model version=\"1\">.");
    const int size = static_cast<int>(source_.text.size() - start_);
    if (XML_Parse(parser_.get(), &source_.text[start_], size, 1) == XML_STATUS_OK)
      return std::move(open_.front().children.front());
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_TAG_MISMATCH || (error == XML_ERROR_NO_ELEMENTS && open_.size() > 1)) {
      throw Fault(here(), fmt::format("bad XML: <{0}> on line {1} is not closed. Add </{0}>.",
                                      open_.back().name, open_.back().where.place().line));
    }
    throw Fault(here(), fmt::format("bad XML: {}. Values go in quotes, with < written as &lt; and "
                                    "& as &amp;.",
                                    XML_ErrorString(error)));
  }

 private:
  /// An exception must not pass through the parser, which is C.
  template <auto Member, class... Arguments>
  static void handler(void* data, Arguments... arguments) {
    auto& self = *static_cast<ElementParser*>(data);
    try {
      if (!self.failure_) (self.*Member)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  Position here() const {
    const XML_Index at = std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0);
    return {&source_, start_ + static_cast<std::size_t>(at)};
  }

  /// The parser gives no positions within a tag, but has found it well-formed.
  void open(const char* name, const char** attributes) {
    if (open_.size() > limits::yaml_depth) {
      throw Fault(here(), fmt::format("elements may be nested at most {} deep. Flatten some.",
                                      limits::yaml_depth));
    }
    XmlElement element{name, here()};
    const std::string& text = source_.text;
    std::size_t at = element.where.offset + 1 + element.name.size();
    for (count_one(); *attributes != nullptr; attributes += 2, count_one()) {
      at = text.find_first_not_of(xml_blanks, at);
      Node key{Node::Kind::scalar, {&source_, at}, attributes[0]};
      const std::size_t quote = text.find_first_of("'\"", at);
      element.attributes.emplace_back(std::move(key), value_at(quote + 1, attributes[1]));
      at = text.find(text[quote], quote + 1) + 1;
    }
    open_.push_back(std::move(element));
  }

  void count_one() {
    if (++count_ <= limits::xml_parts) return;
    throw Fault(here(), fmt::format("a file may have at most {} elements and attributes. Use "
                                    "arrays for what repeats, or split it with <include>.",
                                    limits::xml_parts));
  }

  Node value_at(std::size_t at, std::string value) const {
    Node node{Node::Kind::scalar, {&source_, at}, std::move(value)};
    bool in_reference = false;
    for (const char c : node.text) {
      if (in_reference && (c & 0xC0) == 0x80) {
        node.offsets.push_back(node.offsets.back());
        continue;
      }
      node.offsets.push_back(static_cast<std::uint32_t>(at));
      in_reference = source_.text[at] == '&';
      at = 1 + (in_reference ? source_.text.find(';', at) : at);
    }
    return node;
  }

  void close(const char* /*name*/) {
    XmlElement done = std::move(open_.back());
    open_.pop_back();
    open_.back().children.push_back(std::move(done));
  }

  void take_text(const char* text, int size) {
    const std::size_t first = std::string_view(text, size).find_first_not_of(xml_blanks);
    if (first == std::string_view::npos) return;
    throw Fault(Position{&source_, here().offset + first},
                fmt::format("<{}> cannot hold text. Put a value in an attribute, and a remark in "
                            "<!-- -->.",
                            open_.back().name));
  }

  void refuse_doctype(const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
                      int /*has_subset*/) {
    throw Fault(Position{&source_, source_.text.rfind("<!DOCTYPE", here().offset)},
                "a model file cannot have a DOCTYPE or entities. Remove it, and use <include> for "
                "other files.");
  }

  const Source& source_;
  // The source is UTF-8 by now, whatever its declaration says.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  /// The first stands for the document.
  std::vector<XmlElement> open_ = std::vector<XmlElement>(1);
  std::size_t start_ = 0;
  std::size_t count_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

const Node* XmlElement::find(std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (key.text == attribute) return &value;
  }
  return nullptr;
}

XmlElement read_xml_elements(const Source& source) { return ElementParser(source).parse(); }

}  // namespace exadevs::ddml::detail
