package org.crossdiff.internal.lanes;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Type;

/**
 * The methods beneath the vector API that C2 turns into instructions. A loop that calls them itself compiles three times
 * as fast, since nothing has to be inlined on the way. They are private to the JDK and change with it, so they are used
 * only where {@code jvm.options} has exported them, on the releases whose methods are known.
 */
final class Intrinsics {
    static final String PACKAGE = "jdk.internal.vm.vector";
    static final String OWNER = "jdk/internal/vm/vector/VectorSupport";
    private static final int LAST_KNOWN_RELEASE = 25;

    private static final Map<String, Signature> METHODS = new HashMap<>();
    private static final Map<String, Integer> CONSTANTS = new HashMap<>();

    /** A method's parameters, and how many of them are classes. */
    record Signature(String name, String descriptor, Class<?>[] parameters, int classes) {}

    static {
        try {
            readSupport();
            for (String element : new String[] {"FLOAT", "DOUBLE"}) {
                Field base = Class.forName("sun.misc.Unsafe").getField("ARRAY_" + element + "_BASE_OFFSET");
                CONSTANTS.put(element + "_BASE", base.getInt(null));
            }
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError("this JVM's vector intrinsics are not the known ones", missing);
        }
    }

    private Intrinsics() {}

    /** It must not load this class, which a JVM without the export could not. */
    static final class Access {
        static final boolean IS_OPEN = Jit.IS_EAGER
                && Runtime.version().feature() <= LAST_KNOWN_RELEASE
                && Object.class.getModule().isExported(PACKAGE, Access.class.getModule())
                && ModuleLayer.boot().findModule("jdk.unsupported").isPresent();

        private Access() {}
    }

    /** Returns the first of these methods that this JDK has. */
    static Signature method(String... names) {
        for (String name : names) {
            Signature signature = METHODS.get(name);
            if (signature != null) {
                return signature;
            }
        }
        throw new LinkageError("this JVM has no vector intrinsic " + names[0]);
    }

    /** Returns one of the JDK's codes, or with {@code _BASE} after an element's name, where such arrays start. */
    static int constant(String name) {
        Integer value = CONSTANTS.get(name);
        if (value == null) {
            throw new LinkageError("this JVM has no vector constant " + name);
        }
        return value;
    }

    private static void readSupport() throws ReflectiveOperationException {
        Class<?> support = Class.forName(PACKAGE + ".VectorSupport");
        for (Method method : support.getDeclaredMethods()) {
            int classes = 0;
            for (Class<?> parameter : method.getParameterTypes()) {
                classes += parameter == Class.class ? 1 : 0;
            }
            METHODS.put(
                    method.getName(),
                    new Signature(
                            method.getName(), Type.getMethodDescriptor(method), method.getParameterTypes(), classes));
        }
        for (Field field : support.getFields()) {
            if (field.getType() == int.class) {
                CONSTANTS.put(field.getName(), field.getInt(null));
            }
        }
    }
}
