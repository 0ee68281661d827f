package org.crossdiff.internal.sparse;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Loads a copy of {@link SizedLoops} for each size of block, in which that size is a constant. The JIT then unrolls
 * the loops within a block, whose set-up would otherwise cost more than their arithmetic.
 */
final class LoopCopies {
    private static final Map<Integer, BlockLoops> BY_SIZE = new ConcurrentHashMap<>();

    private LoopCopies() {}

    static BlockLoops forSize(int size) {
        return BY_SIZE.computeIfAbsent(size, LoopCopies::load);
    }

    /** Returns the size that a copy was loaded for. */
    static int sizeOf(MethodHandles.Lookup copy) {
        try {
            return MethodHandles.classData(copy, ConstantDescs.DEFAULT_NAME, int.class);
        } catch (IllegalAccessException refused) {
            throw new LinkageError("the block loops cannot read their size", refused);
        }
    }

    private static BlockLoops load(int size) {
        try (InputStream code = SizedLoops.class.getResourceAsStream(SizedLoops.class.getSimpleName() + ".class")) {
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(Objects.requireNonNull(code).readAllBytes(), size, true)
                    .lookupClass()
                    .asSubclass(BlockLoops.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (IOException | ReflectiveOperationException refused) {
            throw new LinkageError("cannot load the loops for blocks of " + size, refused);
        }
    }
}
