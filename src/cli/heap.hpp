// Setting up the heap before any work.
#pragma once

namespace backbook {

/// Asks for huge pages under the first part of the heap, where the paths' state and the statistics live. That
/// saves page faults, and address translations in the path loop. Where the system declines, nothing changes.
void prefer_huge_pages();

}  // namespace backbook
