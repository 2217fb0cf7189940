package org.primecube.released;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.primecube.Cubes;
import org.primecube.cli.Main;

/**
 * The public API as lines, each of which is one thing that a caller may rely on. An addition only adds lines. A member is listed under
 * each class that has it, wherever it is declared, and no internal class is named, so both may move.
 */
final class PublicApi {
    private static final String INTERNAL = "(?s).*\\borg\\.primecube\\.(?!cli\\.Main\\b)[a-z].*";

    private final SortedSet<String> lines = new TreeSet<>();

    private PublicApi() {}

    static SortedSet<String> listing() throws IOException, URISyntaxException, ClassNotFoundException {
        Path classes = Path.of(
                Cubes.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        PublicApi api = new PublicApi();
        api.add(Main.class);
        try (FileSystem jar = Files.isDirectory(classes) ? null : FileSystems.newFileSystem(classes);
                Stream<Path> files = Files.list((jar == null ? classes : jar.getPath("/")).resolve("org/primecube"))) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                if (name.matches("\\w+\\.class")) {
                    api.add(Class.forName("org.primecube." + name.replace(".class", "")));
                }
            }
        }
        return api.lines;
    }

    private void add(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return;
        }
        add(
                type,
                (type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class")
                        + variables(type.getTypeParameters()));
        if (!Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface() || type.getConstructors().length > 0)) {
            add(type, "can be extended");
        }
        addSupertypes(type, type);
        for (Constructor<?> constructor : type.getConstructors()) {
            add(type, (Modifier.isAbstract(type.getModifiers()) ? "super" : "new") + signature(constructor));
        }
        for (Method method : type.getMethods()) {
            if (isOurs(method.getDeclaringClass()) && !method.isSynthetic() && !isOfObject(method)) {
                add(
                        type,
                        (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                                + method.getName()
                                + variables(method.getTypeParameters())
                                + signature(method) + " -> "
                                + method.getGenericReturnType().getTypeName());
            }
        }
        for (Field field : type.getFields()) {
            add(
                    type,
                    (Modifier.isStatic(field.getModifiers()) ? "static " : "") + field.getName() + " -> "
                            + field.getGenericType().getTypeName());
        }
        Arrays.stream(type.getDeclaredClasses()).forEach(this::add);
    }

    private void add(Class<?> type, String fact) {
        if (!fact.matches(INTERNAL)) {
            lines.add(type.getName() + ": " + fact);
        }
    }

    private void addSupertypes(Class<?> type, Class<?> below) {
        Stream.concat(Stream.ofNullable(below.getSuperclass()), Arrays.stream(below.getInterfaces()))
                .filter(above -> !above.equals(Object.class))
                .forEach(above -> {
                    if (Modifier.isPublic(above.getModifiers())) {
                        add(type, "is a " + above.getName());
                    }
                    addSupertypes(type, above);
                });
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("org.primecube.");
    }

    private static boolean isOfObject(Method method) {
        return List.of("equals", "hashCode", "toString").contains(method.getName());
    }

    private static String signature(Executable member) {
        String parameters = names(member.getGenericParameterTypes(), ", ");
        return "(" + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + (member.getExceptionTypes().length == 0 ? "" : " throws " + names(member.getExceptionTypes(), ", "));
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables)
                        .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                        .collect(joining(", ", "<", ">"));
    }

    private static String names(Type[] types, String between) {
        return Arrays.stream(types).map(Type::getTypeName).collect(joining(between));
    }
}
