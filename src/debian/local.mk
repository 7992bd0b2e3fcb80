EXTRA_DIST += src/debian/control src/debian/rules src/debian/source/format
