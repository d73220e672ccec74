exadevs_python_tests(docs api commands links)
