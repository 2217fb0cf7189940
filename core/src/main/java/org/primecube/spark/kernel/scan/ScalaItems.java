package org.primecube.spark.kernel.scan;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Reads Scala's collections by reflection, since their types depend on Scala's version. */
final class ScalaItems {
    private ScalaItems() {}

    /** The items of the collection that a method with no arguments gives. */
    static <T> List<T> of(Object target, String method, Class<T> type) {
        try {
            Object collection = target.getClass().getMethod(method).invoke(target);
            Object each = Class.forName("scala.collection.Iterable")
                    .getMethod("iterator")
                    .invoke(collection);
            Class<?> iterator = Class.forName("scala.collection.Iterator");
            Method hasNext = iterator.getMethod("hasNext");
            Method next = iterator.getMethod("next");
            List<T> items = new ArrayList<>();
            while ((Boolean) hasNext.invoke(each)) {
                items.add(type.cast(next.invoke(each)));
            }
            return items;
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot get the " + method + " of one of Spark's objects", e);
        }
    }
}
