package groundwalk.job.keys;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys that something takes, in the order of the help. Declaring a key lists it. */
public final class KeyList extends AbstractList<Key> {
  private final List<Key> keys = new ArrayList<>();

  public KeyList with(Collection<Key> others) {
    others.stream().filter(key -> !keys.contains(key)).forEachOrdered(keys::add);
    return this;
  }

  public KeyList with(Key... others) {
    return with(List.of(others));
  }

  public Key declare(String name, String label, @Nullable String fallback, String description) {
    return declare(Key.Kind.TEXT, name, label, fallback, description);
  }

  public Key declare(
      Key.Kind kind, String name, String label, @Nullable String fallback, String description) {
    keys.add(new Key(name, label, fallback, description, kind));
    return keys.get(keys.size() - 1);
  }

  @Override
  public Key get(int index) {
    return keys.get(index);
  }

  @Override
  public int size() {
    return keys.size();
  }
}
