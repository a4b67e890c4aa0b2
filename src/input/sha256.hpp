// SHA-256, in lower-case hexadecimal.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace backbook {

class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  /// The last call.
  std::string finish();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

std::string sha256_of_text(std::string_view text);
/// Throws an InputError if the file cannot be read.
std::string sha256_of_file(const std::filesystem::path& file);

}  // namespace backbook
