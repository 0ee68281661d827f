package org.crossdiff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the shell script, beside a jar that points to the classes under test. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    @TempDir
    Path folder;

    @BeforeEach
    void install() throws IOException {
        for (String name : new String[] {"bin/crossdiff", "lib/jvm.options"}) {
            Path copy = folder.resolve("app").resolve(name);
            Files.createDirectories(copy.getParent());
            Files.copy(Path.of("src/dist", name), copy);
            assertTrue(copy.toFile().setExecutable(true));
        }
        Manifest manifest = new Manifest();
        Attributes entries = manifest.getMainAttributes();
        entries.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        entries.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        entries.put(
                Attributes.Name.CLASS_PATH,
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(folder.resolve("app/lib/crossdiff.jar")), manifest).close();
    }

    @ParameterizedTest
    @CsvSource({
        "JAVA_TOOL_OPTIONS, -XX:+UseG1GC",
        "JAVA_TOOL_OPTIONS, -XX:MaxRAMPercentage=10.000000",
        "JDK_JAVA_OPTIONS, -XX:+UsePerfData",
        "CROSSDIFF_JAVA_OPTS, -XX:MaxHeapFreeRatio=50"
    })
    void theUsersFlagWins(String variable, String flag) throws Exception {
        String printed = shell(variable + "='" + flag + " -XX:+PrintCommandLineFlags' crossdiff --version 2>log")
                .expect(0)
                .printed();
        assertTrue(printed.contains(flag + " ") && printed.contains("-XX:ObjectAlignmentInBytes=64"), printed);
    }

    @Test
    void aCollectorInAFileOfFlagsWins() throws Exception {
        Files.writeString(folder.resolve("flags"), "-XX:+UseParallelGC -Xlog:gc");
        shell("CROSSDIFF_JAVA_OPTS=@flags crossdiff --version").expect(0, "Using Parallel");
    }

    @Test
    void aJvmThatCannotStartIsNotTakenForAComparison() throws Exception {
        shell("crossdiff --version").expect(0);
        shell("CROSSDIFF_JAVA_OPTS=-Xmx8gb crossdiff compare a b").expect(2, "-Xmx8gb", "check the flags");
        shell("rm app/lib/crossdiff.jar; crossdiff compare a b").expect(3, "Java cannot start");
        shell("mv app a:b; sh a:b/bin/crossdiff compare a b").expect(2, "holds a ':'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=C", "LC_CTYPE=UTF-8", "LANG=xx_XX.ISO-8859-1"})
    void accentsAndColonsOpenInAnyLocale(String locale) throws Exception {
        Invocation.of("init", folder.resolve("case.toml")).expect(0);
        shell("name=$(printf 'caf\\303\\251:1'); mv case.toml $name; " + locale + " crossdiff check $name; s=$?;"
                        + " rm $name; exit $s")
                .expect(0, "caf\u00e9:1");
    }

    @Test
    void aNameInAnotherEncodingIsRefused() throws Exception {
        shell("crossdiff init $(printf 'caf\\351.toml')").expect(2, "is not written in UTF-8");
    }

    @Test
    void aPictureIsDrawnWithoutFonts() throws Exception {
        Files.copy(Path.of("../meshes/disc.msh"), folder.resolve("disc.msh"));
        Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
        shell("FONTCONFIG_FILE=$PWD/fonts.conf CROSSDIFF_JAVA_OPTS=-Duser.home=$PWD"
                        + " crossdiff mesh info disc.msh --draw disc.png")
                .expect(0, "found no fonts");
        assertTrue(ImageIO.read(folder.resolve("disc.png").toFile()).getWidth() > 1000);
    }

    private Invocation shell(String script) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", script);
        Map<String, String> variables = builder.environment();
        variables.keySet().retainAll(Set.of("PATH"));
        variables.merge("PATH", folder.resolve("app/bin").toString(), (others, own) -> own + ":" + others);
        variables.put("JAVA_HOME", System.getProperty("java.home"));
        // The colon also saves the seconds that a class archive takes to make.
        variables.put("CROSSDIFF_CACHE", folder.resolve("ca:che").toString());
        Process process =
                builder.directory(folder.toFile()).redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Invocation(process.waitFor(), printed);
    }
}
