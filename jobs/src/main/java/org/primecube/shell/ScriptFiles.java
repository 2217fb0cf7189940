package org.primecube.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.primecube.DefinitionException;

/** Saves scripts on the local disk. It replaces only what it saved itself and nobody has changed since. */
final class ScriptFiles {
    private final Map<Path, byte[]> saved = new HashMap<>();

    /** Says what it did. */
    String save(String name, String script) {
        byte[] content = script.getBytes(UTF_8);
        try {
            Path file = (name.startsWith("~/") ? home().resolve(name.substring(2)) : Path.of(name))
                    .toAbsolutePath()
                    .normalize();
            boolean own = saved.containsKey(file)
                    && Files.isRegularFile(file)
                    && Arrays.equals(saved.get(file), Files.readAllBytes(file));
            if (own) {
                Files.write(file, content);
            } else {
                Files.write(file, content, CREATE_NEW);
            }
            saved.put(file, content);
            return (own ? "Replaced " : "Saved ") + file + ".";
        } catch (IOException | InvalidPathException e) {
            throw new DefinitionException("cannot save '" + name + "': " + reason(e), e);
        }
    }

    static Path home() {
        return Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
    }

    private static String reason(Exception fault) {
        if (fault instanceof FileAlreadyExistsException) {
            return "it exists already. Name another file, or delete it first.";
        }
        if (fault instanceof NoSuchFileException) {
            return "there is no such folder on this machine.";
        }
        return fault instanceof AccessDeniedException ? "permission is denied." : String.valueOf(fault.getMessage());
    }
}
