exadevs_test(resume_test SOURCES resume_test.cpp LIBRARIES test_support)

exadevs_python_tests(checkpoints faults files signals)
# These need root, and CTest lists them as skipped without it.
foreach(case FullDisk Network)
  exadevs_python_test(checkpoints.${case} namespaces_test.py -v ${case})
  set_tests_properties(checkpoints.${case} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
endforeach()
