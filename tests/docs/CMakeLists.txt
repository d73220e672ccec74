exadevs_python_tests(docs api links sessions)
