package org.primecube;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Remembers which names are no class. Spark's compiler tries many such names for each class that it generates, and each try searches every
 * jar, which would be a tenth of the tests' time.
 */
final class MissingClasses extends ClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final Map<String, ClassNotFoundException> missing = new ConcurrentHashMap<>();

    MissingClasses(ClassLoader parent) {
        super(parent);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        ClassNotFoundException known = missing.get(name);
        if (known != null) {
            throw known;
        }
        try {
            return getParent().loadClass(name);
        } catch (ClassNotFoundException e) {
            missing.put(name, e);
            throw e;
        }
    }
}
