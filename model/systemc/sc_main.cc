// The SystemC library refers to sc_main, for a main() of its own that nothing here uses.
#include <systemc>

__attribute__((weak)) int sc_main(int /*argc*/, char** /*argv*/) { return 0; }
