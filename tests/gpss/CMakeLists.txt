exadevs_python_tests(gpss blocks control draws procedures reading scan translations)
