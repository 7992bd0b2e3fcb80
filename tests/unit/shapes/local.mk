unit_tests += \
	tests/unit/shapes/test_curves \
	tests/unit/shapes/test_fills \
	tests/unit/shapes/test_long_jobs \
	tests/unit/shapes/test_no_memory \
	tests/unit/shapes/test_properties \
	tests/unit/shapes/test_simd \
	tests/unit/shapes/test_strokes \
	tests/unit/shapes/test_text

scene_sources = tests/unit/shapes/scene.h tests/unit/shapes/scene.c

tests_unit_shapes_test_curves_SOURCES = tests/unit/shapes/test_curves.c $(scene_sources)
tests_unit_shapes_test_fills_SOURCES = tests/unit/shapes/test_fills.c $(scene_sources)
tests_unit_shapes_test_long_jobs_SOURCES = tests/unit/shapes/test_long_jobs.c $(scene_sources)
tests_unit_shapes_test_no_memory_SOURCES = tests/unit/shapes/test_no_memory.c $(scene_sources)
tests_unit_shapes_test_properties_SOURCES = tests/unit/shapes/test_properties.c $(scene_sources)
tests_unit_shapes_test_simd_SOURCES = tests/unit/shapes/test_simd.c $(scene_sources)
tests_unit_shapes_test_strokes_SOURCES = tests/unit/shapes/test_strokes.c $(scene_sources)
tests_unit_shapes_test_text_SOURCES = tests/unit/shapes/test_text.c $(scene_sources)

tests_unit_shapes_test_no_memory_LDADD = $(LDADD) $(font_libraries)
tests_unit_shapes_test_properties_LDADD = $(LDADD) $(font_libraries)
tests_unit_shapes_test_text_LDADD = $(LDADD) $(font_libraries)
tests_unit_shapes_test_no_memory_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=reallocarray

EXTRA_DIST += tests/bench/shapes.py
