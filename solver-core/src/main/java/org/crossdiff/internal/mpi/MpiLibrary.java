package org.crossdiff.internal.mpi;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A loaded MPI library, and the constants of its ABI.
 *
 * @param requestBytes the size of a request's handle
 */
record MpiLibrary(String name, long world, long byteType, long ignoredStatuses, int requestBytes) {
    /** RTLD_NOW | RTLD_GLOBAL: Open MPI's plug-ins look for its symbols. */
    private static final int OPEN_FLAGS = Platform.isMac() ? 0xA : 0x102;

    /** These libraries would take the signals by which the JVM finds null pointers and stops its threads. */
    private static final Map<String, String> NO_SIGNAL_HANDLERS = Map.of(
            "UCX_ERROR_SIGNALS",
            "",
            "UCX_DEBUG_SIGNO",
            "0",
            "IPATH_NO_BACKTRACE",
            "1",
            "HFI_NO_BACKTRACE",
            "1",
            "OMPI_MCA_opal_signal",
            "");

    private static final String LAUNCHERS = "(mpirun|mpiexec|orterun|orted|prterun|prted|prte|hydra_pmi_proxy)([.].*)?";

    static MpiLibrary load(Launcher launcher) throws IOException {
        String named = System.getenv().getOrDefault(Launcher.LIBRARY_VARIABLE, "");
        List<String> candidates = named.isEmpty() ? candidates(launcher) : List.of(named);
        try {
            NO_SIGNAL_HANDLERS.forEach((name, value) -> NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                    .getFunction("setenv")
                    .invokeInt(new Object[] {name, value, 1}));
        } catch (UnsatisfiedLinkError unloadable) {
            throw new IOException(
                    "cannot call native code (" + firstLine(unloadable)
                            + "); name a folder from which programs may run with -Djna.tmpdir=DIR in CROSSDIFF_JAVA_OPTS",
                    unloadable);
        }
        String reason = "";
        for (String candidate : candidates) {
            try {
                NativeLibrary library =
                        NativeLibrary.getInstance(candidate, Map.of(Library.OPTION_OPEN_FLAGS, OPEN_FLAGS));
                Native.register(MpiCalls.class, library);
                return withAbi(candidate, library);
            } catch (UnsatisfiedLinkError absent) {
                reason = named.isEmpty() ? "" : " (" + firstLine(absent) + ")";
            }
        }
        throw new IOException(launcher.count() + " ranks were started, but "
                + (named.isEmpty() ? "no MPI library was found" : named + " is no usable MPI library") + reason
                + "; load the module of the launcher's MPI, or name its libmpi.so in " + Launcher.LIBRARY_VARIABLE);
    }

    private static String firstLine(Throwable fault) {
        return String.valueOf(fault.getMessage()).lines().limit(2).collect(Collectors.joining(" "));
    }

    /** The library that was installed with the launcher comes first. Then the system looks where it always does. */
    private static List<String> candidates(Launcher launcher) {
        Stream<String> beside = Stream.iterate(
                        ProcessHandle.current().parent(),
                        Optional::isPresent,
                        process -> process.flatMap(ProcessHandle::parent))
                .flatMap(process -> process.flatMap(found -> found.info().command()).stream())
                .map(Path::of)
                .filter(program -> String.valueOf(program.getFileName()).matches(LAUNCHERS))
                .flatMap(program -> launcher.libraries().stream()
                        .map(name -> program.resolveSibling("../lib/" + name).normalize()))
                .filter(Files::exists)
                .map(Path::toString);
        return Stream.concat(beside, launcher.libraries().stream()).toList();
    }

    private static MpiLibrary withAbi(String name, NativeLibrary library) {
        try {
            return new MpiLibrary(
                    name, address(library, "ompi_mpi_comm_world"), address(library, "ompi_mpi_byte"), 0, Long.BYTES);
        } catch (UnsatisfiedLinkError notOpenMpi) {
            return new MpiLibrary(name, 0x44000000, 0x4c00010d, 1, Integer.BYTES);
        }
    }

    private static long address(NativeLibrary library, String symbol) {
        return Pointer.nativeValue(library.getGlobalVariableAddress(symbol));
    }
}
