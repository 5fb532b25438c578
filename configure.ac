AC_INIT([r2z], [2.0.0])
AC_CONFIG_SRCDIR([src/r2z.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static])
AC_CHECK_TOOL([OBJCOPY], [objcopy], [objcopy])
AM_CONDITIONAL([WITH_STATIC], [test "x$enable_static" = xyes])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config is missing: install the Debian package pkg-config])])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

# R2Z_NEED(PREFIX, pkg-config modules, Debian package)
# PREFIX_STATIC_LIBS adds what the modules themselves link with, unless the user gave PREFIX_LIBS.
AC_DEFUN([R2Z_NEED],
    [$1_STATIC_LIBS=${$1_LIBS:-$($PKG_CONFIG --static --libs "$2" 2>/dev/null)}
    AC_SUBST([$1_STATIC_LIBS])
    PKG_CHECK_MODULES([$1], [$2], [], [AC_MSG_ERROR([$2 not found: install the Debian package $3])])])
R2Z_NEED([BSD], [libbsd], [libbsd-dev])
R2Z_NEED([XXHASH], [libxxhash >= 0.8.0], [libxxhash-dev])
R2Z_NEED([ZLIB], [zlib], [zlib1g-dev])
R2Z_NEED([LZMA], [liblzma], [liblzma-dev])
R2Z_NEED([ZSTD], [libzstd >= 1.4.0], [libzstd-dev])
# libbz2 has no pkg-config file.
AC_CHECK_LIB([bz2], [BZ2_bzDecompressInit], [AC_SUBST([BZIP2_LIBS], [-lbz2])],
    [AC_MSG_ERROR([libbz2 not found: install the Debian package libbz2-dev])])
R2Z_NEED([DIVSUFSORT], [libdivsufsort libdivsufsort64], [libdivsufsort-dev])

AC_ARG_ENABLE([tests], [AS_HELP_STRING([--disable-tests], [build without the tests and CUnit])])
AS_IF([test "x$enable_tests" != xno], [R2Z_NEED([CUNIT], [cunit], [libcunit1-dev])])
AM_CONDITIONAL([WITH_TESTS], [test "x$enable_tests" != xno])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "x$enable_werror" = xyes], [AC_SUBST([WERROR], [-Werror])])

# The assertions check our own logic, never a file's contents, and cost time in the inner loops.
AH_BOTTOM([#if !defined __SANITIZE_ADDRESS__ && !defined __SANITIZE_THREAD__ && !defined R2Z_ASSERT
#ifndef NDEBUG
#define NDEBUG
#endif
#endif])

# Without this option, a prefetch for writing is compiled as one for reading.
AC_CANONICAL_HOST
AS_IF([test "x$host_cpu" = xx86_64], [AC_SUBST([PREFETCH_CFLAGS], [-mprfchw])])

AC_CONFIG_FILES([Makefile src/r2z.pc])
AC_OUTPUT
