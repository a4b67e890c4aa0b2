// Plain values as bytes, for the ranks of one job. They run one program on one kind of processor.
#pragma once

#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace backbook {

template <class Value>
concept PlainValue = std::is_trivially_copyable_v<Value>;

template <PlainValue Value>
void pack_array(std::string& message, std::span<Value> values) {
  if (!values.empty()) message.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

template <PlainValue Value>
void pack(std::string& message, const Value& value) {
  pack_array(message, std::span<const Value>(&value, 1));
}

template <PlainValue Value>
void pack(std::string& message, const std::vector<Value>& values) {
  pack(message, values.size());
  pack_array(message, std::span(values));
}

/// Each of these takes from the front of the message what its namesake above added.
template <PlainValue Value>
void unpack_array(std::string_view& message, std::span<Value> values) {
  if (message.size() < values.size_bytes()) throw std::runtime_error("the ranks are out of step");
  if (!values.empty()) std::memcpy(values.data(), message.data(), values.size_bytes());
  message.remove_prefix(values.size_bytes());
}

template <PlainValue Value>
void unpack(std::string_view& message, Value& value) {
  unpack_array(message, std::span<Value>(&value, 1));
}

template <PlainValue Value>
void unpack(std::string_view& message, std::vector<Value>& values) {
  std::size_t size = 0;
  unpack(message, size);
  values.resize(size);
  unpack_array(message, std::span(values));
}

}  // namespace backbook
