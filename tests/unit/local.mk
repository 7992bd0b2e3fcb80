unit_tests += \
	tests/unit/test_line \
	tests/unit/test_surface
