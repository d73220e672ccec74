#include <exadevs/cli/main.hpp>
#include <exadevs/models/catalog.hpp>

int main(int argc, char** argv) { return exadevs::main(argc, argv, exadevs::models::catalog()); }
