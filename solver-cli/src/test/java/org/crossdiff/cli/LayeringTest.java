package org.crossdiff.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Imports run one way, in the library and in the command. */
class LayeringTest {
    private static final List<String> COMMAND = List.of(
            "cli",
            "cli.study",
            "cli.converge",
            "cli.compare",
            "cli.run",
            "cli.mesh",
            "cli.report",
            "cli.output",
            "cli.casefile",
            "cli.stored",
            "cli.image",
            "cli.toml",
            "cli.table",
            "cli.search",
            "cli.input");

    private static final List<String> LIBRARY = List.of(
            "simulation",
            "internal.time",
            "internal.scheme",
            "internal.forcing",
            "internal.flow",
            "internal.rescue",
            "internal.problem",
            "internal.assembly",
            "internal.layout",
            "internal.linear.grid",
            "internal.linear.graph",
            "internal.linear",
            "internal.sparse",
            "internal.physics",
            "internal.lanes",
            "internal.text",
            "internal.formula",
            "internal.average",
            "internal.share",
            "mesh",
            "internal.mesh",
            "model",
            "internal.mpi",
            "internal.parallel");

    private static final List<String> LAYERS = Stream.concat(COMMAND.stream(), LIBRARY.stream())
            .map(name -> "org.crossdiff." + name)
            .toList();

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.crossdiff");

    @Test
    void everyPackageHasALayer() {
        Set<String> unlisted = new TreeSet<>();
        CLASSES.forEach(type -> unlisted.add(layer(type)));
        LAYERS.forEach(unlisted::remove);
        assertEquals(Set.of(), unlisted);
    }

    @Test
    void aPackageImportsOnlyFromThoseAfterIt() {
        Set<String> upward = new TreeSet<>();
        for (JavaClass type : CLASSES) {
            for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
                int target = LAYERS.indexOf(layer(dependency.getTargetClass()));
                if (target >= 0 && target < LAYERS.indexOf(layer(type))) {
                    upward.add(type.getName() + " uses "
                            + dependency.getTargetClass().getName());
                }
            }
        }
        assertEquals(Set.of(), upward);
    }

    @Test
    void assemblyLayoutAndAlgebraKnowNoPhysics() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..internal.assembly..",
                        "..internal.layout..",
                        "..internal.linear..",
                        "..internal.sparse..",
                        "..internal.lanes..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.physics..")
                .check(CLASSES);
    }

    /** Reads the sources, as the benchmarks are not on this module's class path. */
    @Test
    void aNameMeansOneClass() throws IOException {
        Set<String> names = new HashSet<>();
        Set<String> repeated = new TreeSet<>();
        for (String module : List.of("solver-core", "solver-cli", "solver-bench")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                for (String name :
                        files.map(file -> file.getFileName().toString()).toList()) {
                    if (name.endsWith(".java") && !name.equals("package-info.java") && !names.add(name)) {
                        repeated.add(name);
                    }
                }
            }
        }
        assertEquals(Set.of(), repeated);
    }

    @Test
    void linearAlgebraAndKernelsKnowNothingOfMixturesOrMeshes() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..internal.linear..", "..internal.sparse..", "..internal.lanes..", "..internal.parallel..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..crossdiff.model..", "..mesh..")
                .check(CLASSES);
    }

    @Test
    void onlyTheKernelsTouchTheVectorModule() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.lanes..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator..")
                .check(CLASSES);
    }

    private static String layer(JavaClass type) {
        return type.getBaseComponentType().getPackageName();
    }
}
