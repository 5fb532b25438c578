# One make for the whole tree. Each folder lists its own files in files.am.
ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -include config.h -I$(srcdir) -I$(srcdir)/src \
	$(BSD_CFLAGS) $(XXHASH_CFLAGS) $(ZLIB_CFLAGS) $(LZMA_CFLAGS) $(ZSTD_CFLAGS) \
	$(DIVSUFSORT_CFLAGS) $(CUNIT_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra -Wconversion $(WERROR)

# The tools and the tests link libcore.la; libr2z.la is the same code behind the r2z_ names.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
# The sweeps keep small structures in registers, which run a fifth slower when packed into vectors.
libcore_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden -fno-tree-slp-vectorize $(PREFETCH_CFLAGS)
# libdivsufsort comes first: conda-forge's libzstd exports a divbwt of its own, with other arguments.
libcore_la_LIBADD = $(DIVSUFSORT_LIBS) $(BSD_LIBS) $(XXHASH_LIBS) $(ZLIB_LIBS) $(LZMA_LIBS) \
	$(BZIP2_LIBS) $(ZSTD_LIBS) -lm

lib_LTLIBRARIES = libr2z.la
libr2z_la_SOURCES =
libr2z_la_LIBADD = libcore.la
libr2z_la_LDFLAGS = -version-info 5:0:0 -export-symbols-regex '^r2z_'
# Linking writes the prefix into libr2z.la, so it must follow each run of configure.
EXTRA_libr2z_la_DEPENDENCIES = config.status
include_HEADERS = src/r2z.h
pkgconfig_DATA = src/r2z.pc

# An archive hides no name. So its objects are linked into one, in which only r2z_* stays global,
# and that replaces what libtool has made.
sealed/libr2z.a: libr2z.la
	$(AM_V_GEN)$(MKDIR_P) sealed && rm -f $@ && \
	$(CC) $(CFLAGS) -r -nostdlib -o sealed/r2z.o -Wl,--force-group-allocation \
		-Wl,--whole-archive .libs/libcore.a && \
	$(OBJCOPY) --wildcard --keep-global-symbol='r2z_*' sealed/r2z.o && \
	$(AR) rcs $@ sealed/r2z.o && { test ! -f .libs/libr2z.a || cp $@ .libs/libr2z.a; }
if WITH_STATIC
all-local: sealed/libr2z.a
endif

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
TESTS =
TEST_EXTENSIONS = .py
CLEANFILES = $(EXTRA_PROGRAMS) sealed/libr2z.a sealed/r2z.o
EXTRA_DIST = README.md CHANGELOG.md setup docs spec tools/pack-portable tools/gather-libraries
dist_pkgdata_SCRIPTS = tools/r2z-slurm

include base/files.am
include base/io/files.am
include base/sweep/files.am
include format/files.am
include src/files.am
include tools/files.am
include python/files.am
include tests/bench/files.am
if WITH_TESTS
include tests/files.am
endif
