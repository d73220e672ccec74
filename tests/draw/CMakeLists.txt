exadevs_python_test(draw draw_test.py)
