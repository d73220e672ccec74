exadevs_python_tests(edit server xml)
