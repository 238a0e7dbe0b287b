// Misuse throws. A numerical outcome, such as a tolerance not reached, is a field of the result.
#pragma once

#include <stdexcept>

namespace hypercheb {

/// The base of all that the library throws. Each message names the place and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument, a formula or a setting that has no meaning.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A job that is well posed, but larger than the memory budget or a fixed limit.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// A file that is damaged, of the wrong kind or version, unreadable or unwritable.
class FileError : public Error {
 public:
  using Error::Error;
};

/// An iteration that ended with nothing fit to return.
class ConvergenceError : public Error {
 public:
  using Error::Error;
};

/// What a progress handler throws to stop the work.
class Cancelled : public Error {
 public:
  using Error::Error;
  Cancelled() : Error("the work was cancelled") {}
};

}  // namespace hypercheb
