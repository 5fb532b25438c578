// For a program that is linked with --wrap=NAME.
#ifndef TESTS_WRAP_H
#define TESTS_WRAP_H

// Declares real_NAME, and starts the definition of what the linker calls in NAME's place.
#define WRAP(type, name, ...)                                                                      \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                        \
    type wrap_##name(__VA_ARGS__)

#endif
