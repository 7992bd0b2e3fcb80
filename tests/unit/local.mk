unit_tests += \
	tests/unit/test_line \
	tests/unit/test_line_engine \
	tests/unit/test_pacing \
	tests/unit/test_plain_lines \
	tests/unit/test_reader \
	tests/unit/test_session \
	tests/unit/test_surface
