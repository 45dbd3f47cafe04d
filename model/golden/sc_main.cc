// The SystemC library has a main() of its own, which calls sc_main. Programs here bring their own
// main(), so this runs only if the linker took the wrong one.
#include <cstdlib>
#include <systemc>

[[gnu::weak]] int sc_main(int /*argc*/, char** /*argv*/) { std::abort(); }
