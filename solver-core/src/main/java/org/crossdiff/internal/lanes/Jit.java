package org.crossdiff.internal.lanes;

/** What is known of this JVM's compiler. */
final class Jit {
    /** Whether it has the flags of {@code jvm.options}, with which C2 takes a vector loop after a few calls. */
    static final boolean IS_EAGER = Boolean.getBoolean("crossdiff.eagerCompiler");

    /** Whether the vector API checks its indices, as it does unless {@code jvm.options} tells it not to. */
    static final boolean CHECKS_BOUNDS = Integer.getInteger("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK", 2) != 0;

    private Jit() {}
}
