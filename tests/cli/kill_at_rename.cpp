// Preloaded into the program, this kills it just before the rename that $NTH_RENAME counts.
#include <fcntl.h>

#include <csignal>
#include <cstdlib>

extern "C" int renameat(int, const char*, int, const char*);

extern "C" int rename(const char* from, const char* to) {
  static int renames = 0;
  if (++renames == std::strtol(std::getenv("NTH_RENAME"), nullptr, 10)) std::raise(SIGKILL);
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
