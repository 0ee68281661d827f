package org.crossdiff.internal.lanes;

/** What is known of this JVM's compiler. */
final class Jit {
    /** Whether it has the flags of {@code jvm.options}, with which C2 takes a vector loop after a few calls. */
    static final boolean IS_EAGER = Boolean.getBoolean("crossdiff.eagerCompiler");

    private Jit() {}
}
