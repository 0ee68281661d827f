package org.crossdiff.internal.lanes;

/** Runs a {@link Shape} for one thread until its own vector loop is compiled. */
abstract class StandIn extends Loop {
    final VectorCode code;

    StandIn(VectorCode code) {
        this.code = code;
    }

    @Override
    Loop best() {
        Loop compiled = code.compiled();
        return compiled == null ? this : compiled;
    }
}
