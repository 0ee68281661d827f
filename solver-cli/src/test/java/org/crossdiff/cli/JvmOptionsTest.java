package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JVM ignores a command for a method that does not exist, so a rename would lose speed unnoticed. */
class JvmOptionsTest {
    private static final Pattern COMMAND = Pattern.compile("-XX:CompileCommand=\\w+,([\\w.*]+::[\\w*]+)");

    @ParameterizedTest
    @ValueSource(strings = {"src/dist/lib/jvm.options", "../pom.xml"})
    void everyCompileCommandNamesAMethod(String file) throws IOException, ReflectiveOperationException {
        List<String> methods = new ArrayList<>(List.of(generatedLoop()));
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.crossdiff")
                .forEach(type ->
                        type.getMethods().forEach(method -> methods.add(type.getName() + "::" + method.getName())));
        Matcher command = COMMAND.matcher(Files.readString(Path.of(file)));
        boolean coversLoops = false;
        while (command.find()) {
            String pattern = command.group(1).replace(".", "\\.").replace("*", ".*");
            assertTrue(methods.stream().anyMatch(method -> method.matches(pattern)), command.group());
            coversLoops |= methods.get(0).matches(pattern);
        }
        assertTrue(coversLoops, methods.get(0));
    }

    /** The loops' classes are written at run time, and have no file. */
    private static String generatedLoop() throws ReflectiveOperationException {
        Field name = Class.forName("org.crossdiff.internal.lanes.VectorWriter").getDeclaredField("CLASS_NAME");
        name.setAccessible(true);
        return name.getDeclaringClass().getPackageName() + "." + name.get(null) + "::run";
    }
}
