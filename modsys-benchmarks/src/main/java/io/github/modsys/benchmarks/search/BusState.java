package io.github.modsys.benchmarks.search;

import io.github.modsys.Bus;
import io.github.modsys.Link;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes down all that a bus remembers, so that equal states can be merged. It follows every field
 * by reflection, so a new field is included without any change here.
 *
 * <p>It leaves out {@link #LEFT_OUT}, scratch buffers, the link, and how long ago a past instant
 * was.
 */
final class BusState {
  private static final String OURS = Bus.class.getPackageName();

  /** They count exchanges, and can at most turn a reply into an error or renew the connection. */
  private static final Set<String> LEFT_OUT =
      Set.of("DeviceRecord", "ReplyLedger", "silences", "silentSinceLastByte", "answeredOnce");

  private static final int SCRATCH_BUFFER = 512;

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          if (!type.getName().startsWith(OURS) || LEFT_OUT.contains(type.getSimpleName())) {
            return List.of();
          }
          List<Field> fields = new ArrayList<>(get(type.getSuperclass()));
          for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers()) && !LEFT_OUT.contains(field.getName())) {
              field.setAccessible(true);
              fields.add(field);
            }
          }
          return fields;
        }
      };

  private final Set<Object> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());
  private final long now;

  private BusState(long now) {
    this.now = now;
  }

  static String of(Bus bus, long now) {
    return new BusState(now).text(bus);
  }

  private String text(@Nullable Object value) {
    if (value == null || value instanceof Link) {
      return "";
    } else if (value instanceof Class<?> type) {
      return type.getName();
    } else if (value instanceof Long number) {
      // Any other long is a counter or a constant.
      return number > now ? "in " + (number - now) / 1_000_000 + " ms" : "";
    } else if (value instanceof OptionalLong instant) {
      return instant.isPresent() ? "at " + text(instant.getAsLong()) : "";
    } else if (value instanceof Optional<?> optional) {
      return text(optional.orElse(null));
    } else if (value instanceof byte[] bytes) {
      return bytes.length >= SCRATCH_BUFFER ? "" : HexFormat.of().formatHex(bytes);
    } else if (value instanceof int[] numbers) {
      return Arrays.toString(numbers);
    } else if (value instanceof Number
        || value instanceof Boolean
        || value instanceof Enum<?>
        || value instanceof String) {
      return value.toString();
    } else if (value instanceof Object[] array) {
      return inOrder(Arrays.asList(array));
    } else if (value instanceof Map<?, ?> map) {
      return text(map.entrySet());
    } else if (value instanceof Map.Entry<?, ?> entry) {
      return text(entry.getKey()) + "=" + text(entry.getValue());
    } else if (value instanceof Set<?> set) {
      return set.stream().map(this::text).sorted().collect(Collectors.joining(",", "{", "}"));
    } else if (value instanceof Collection<?> items) {
      return inOrder(items);
    }
    return fieldsOf(value);
  }

  private String inOrder(Collection<?> items) {
    StringBuilder text = new StringBuilder("[");
    int place = 0;
    for (Object item : items) {
      place++;
      if (item != null) {
        text.append(place).append(':').append(text(item));
      }
    }
    return text.append(']').toString();
  }

  private String fieldsOf(Object value) {
    if (!enclosing.add(value)) {
      return "^";
    }
    StringBuilder text = new StringBuilder("(");
    try {
      for (Field field : FIELDS.get(value.getClass())) {
        text.append(text(field.get(value))).append(',');
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    enclosing.remove(value);
    return text.append(')').toString();
  }
}
