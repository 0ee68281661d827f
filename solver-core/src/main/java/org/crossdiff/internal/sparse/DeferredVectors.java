package org.crossdiff.internal.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import no.uib.cipr.matrix.AbstractVector;
import no.uib.cipr.matrix.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Vectors for MTJ that only note their copies and sums, until their values are needed. MTJ builds each sum term by term, and
 * would otherwise pass over memory twice as often.
 */
final class DeferredVectors<V> {
    /** MTJ only checks that sizes agree, and never reads an element. */
    static final int SIZE = 1;

    private static final int MOST_TERMS = 3;

    private final VectorSpace<V> space;
    private final List<Sum> vectors = new ArrayList<>();
    private final List<V> pool = new ArrayList<>();
    private final IdentityHashMap<V, Double> squares = new IdentityHashMap<>();
    private @Nullable V lastMeasured;

    DeferredVectors(VectorSpace<V> space) {
        this.space = space;
    }

    /** Returns a vector that is zero. */
    Sum create() {
        Sum vector = new Sum();
        vectors.add(vector);
        return vector;
    }

    @SuppressWarnings("unchecked") // MTJ hands back only the vectors that it was given, and their copies.
    Sum of(Vector vector) {
        return (Sum) vector;
    }

    /** Makes every vector zero, and frees its storage. */
    void reset() {
        vectors.forEach(Sum::zero);
        squares.clear();
    }

    /** Clears the storage too, where NaN may have reached padding that no operator rewrites. */
    void wipe() {
        pool.forEach(space::zero);
    }

    /** Returns the values whose norm was last taken. */
    @Nullable
    V lastMeasured() {
        return lastMeasured;
    }

    /** Returns storage that no other vector reads, by preference some of this one's own. */
    private V storageFor(Sum vector) {
        for (List<V> candidates : List.of(vector.terms, pool)) {
            for (V values : candidates) {
                if (indexOf(pool, values) >= 0 && !isShared(values, vector)) {
                    return values;
                }
            }
        }
        pool.add(space.create());
        return pool.get(pool.size() - 1);
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isShared(V values, Sum own) {
        for (Sum other : vectors) {
            if (other != own && indexOf(other.terms, values) >= 0) {
                return true;
            }
        }
        return false;
    }

    private int indexOf(List<V> list, V values) {
        int index = list.size() - 1;
        while (index >= 0 && list.get(index) != values) {
            index--;
        }
        return index;
    }

    /** A weighted sum of stored values, which do not change while any vector reads them. */
    @SuppressWarnings("serial")
    final class Sum extends AbstractVector {
        private final List<V> terms = new ArrayList<>();
        private final double[] weights = new double[MOST_TERMS];

        /** Where its values must go, if not anywhere. */
        private @Nullable V home;

        private Sum() {
            super(SIZE);
        }

        /** Has it stand for some values, which it leaves alone. */
        Sum hold(V values) {
            terms.clear();
            terms.add(values);
            weights[0] = 1;
            return this;
        }

        /** Has its values stored in the caller's own vector. No other may be a copy of it. */
        Sum storeIn(V values) {
            home = values;
            return this;
        }

        /** Returns storage for the caller to fill with new values. */
        V renew() {
            terms.clear();
            V values = storageFor(this);
            squares.remove(values);
            hold(values);
            return values;
        }

        /** Works the sum out. */
        V values() {
            if (terms.size() == 1 && weights[0] == 1 && (home == null || home == terms.get(0))) {
                return terms.get(0);
            }
            V values = home != null ? home : storageFor(this);
            squares.remove(values);
            if (terms.isEmpty()) {
                space.zero(values);
            } else {
                space.mix(values, Arrays.copyOf(weights, terms.size()), terms);
            }
            hold(values);
            return values;
        }

        @Override
        public Vector copy() {
            return create().set(this);
        }

        @Override
        public Vector zero() {
            terms.clear();
            return this;
        }

        @Override
        public Vector scale(double factor) {
            for (int term = 0; term < terms.size(); term++) {
                weights[term] *= factor;
            }
            return this;
        }

        @Override
        public Vector set(Vector other) {
            return set(1, other);
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public Vector set(double factor, Vector other) {
            return other == this ? scale(factor) : zero().add(factor, other);
        }

        @Override
        public Vector add(Vector other) {
            return add(1, other);
        }

        @Override
        public Vector add(double factor, Vector other) {
            Sum added = of(other);
            if (terms.size() + added.terms.size() > MOST_TERMS) {
                added.values();
            }
            if (terms.size() == MOST_TERMS) {
                values();
            }
            for (int term = 0, count = added.terms.size(); term < count; term++) {
                int at = indexOf(terms, added.terms.get(term));
                if (at < 0) {
                    at = terms.size();
                    terms.add(added.terms.get(term));
                    weights[at] = 0;
                }
                weights[at] += factor * added.weights[term];
            }
            return this;
        }

        @Override
        public double dot(Vector other) {
            V own = values();
            V theirs = of(other).values();
            return own == theirs ? squares.computeIfAbsent(own, same -> space.dot(own, own)) : space.dot(own, theirs);
        }

        @Override
        protected double norm2() {
            lastMeasured = values();
            return Math.sqrt(dot(this));
        }
    }
}
