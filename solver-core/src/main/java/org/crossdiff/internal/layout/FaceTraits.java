package org.crossdiff.internal.layout;

/**
 * The numbers that a flow adds to each face's transmissibility. A face is named with its direction: {@link
 * InnerFaces#forward} or {@link InnerFaces#backward} of an inner one, or a {@link Contact#face}.
 */
public interface FaceTraits {
    /** Those of a mixture that does not flow. */
    FaceTraits NONE = new FaceTraits() {
        @Override
        public int count() {
            return 0;
        }

        @Override
        public void read(int face, double transmissibility, double[] into) {
            // There is nothing to write.
        }
    };

    int count();

    /** Writes a face's traits, given its transmissibility in the mesh's units; a negative one turns the face round. Several threads may call at once. */
    void read(int face, double transmissibility, double[] into);

    /** Returns a harmless value of every trait, for where there is no face. */
    default double neutral() {
        return 0;
    }

    /** Returns whether coarse levels may take the traits as even. */
    default boolean isEven() {
        return true;
    }

    /** Returns by how much coarse levels should take a cell to resist more, so that they heed the traits' jumps too. */
    default double hindrance(int cell, int axis) {
        return 1;
    }
}
