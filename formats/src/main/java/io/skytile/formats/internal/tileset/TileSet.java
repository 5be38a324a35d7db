package io.skytile.formats.internal.tileset;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.TextFiles;
import io.skytile.formats.internal.tileset.Manifest.Image;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A tile set whose manifest has been read. Each of its images goes by the path SET/name, where no
 * file lies, and opens as any image file does. Thread-safe.
 */
public final class TileSet {
  private static final Pattern BATCH = Pattern.compile("\\d{4,9}\\.shards");
  private static final int MAX_LISTED_NAMES = 12;
  private static final int MAX_CACHED = 8;

  /** A task of a stack opens hundreds of a set's images, and should parse its manifest once. */
  private static final Map<Revision, TileSet> CACHE = new ConcurrentHashMap<>();

  /** Opens a shard, which is an ordinary image file. Closing the result closes the source. */
  public interface ShardOpener {
    ImageFile open(ByteSource source) throws IOException;
  }

  private record Revision(Path manifest, long length, long modifiedMillis) {}

  private final Path folder;
  private final Manifest manifest;
  private final Map<String, Image> byName = new HashMap<>();
  private final Map<String, ImageInfo> descriptions = new ConcurrentHashMap<>();

  private TileSet(Path folder, Manifest manifest) {
    this.folder = folder;
    this.manifest = manifest;
    manifest.images().forEach(image -> byName.put(image.name(), image));
  }

  /** Whether this is the name of a folder that one run of ingest made in a set. */
  public static boolean isBatch(String name) {
    return BATCH.matcher(name).matches();
  }

  /** Whether a folder with these entries is a tile set, even a damaged one. */
  public static boolean isSet(List<FileEntry> entries) {
    return entries.stream().anyMatch(entry -> entry.isFolder() && isBatch(entry.name()));
  }

  public static TileSet read(Path folder, Configuration conf) throws IOException {
    Path path = Locations.child(folder, Manifest.FILE_NAME);
    if (!ByteSources.isFile(path, conf)) {
      throw new BadInputException(
          ByteSources.displayName(folder),
          "there is no " + Manifest.FILE_NAME + " in it, so it is not a whole tile set",
          "Check the path, or make the set with \"skytile ingest\".");
    }
    FileEntry file = new FileTree(conf).find(path).orElseThrow();
    Revision revision = new Revision(path, file.length(), file.modifiedMillis());
    TileSet set = CACHE.get(revision);
    if (set == null) {
      String text = TextFiles.read(path, conf);
      set = new TileSet(folder, ManifestJson.parse(ByteSources.displayName(path), text));
      if (CACHE.size() >= MAX_CACHED) {
        CACHE.clear();
      }
      CACHE.put(revision, set);
    }
    return set;
  }

  /** The set that has an image of this path, if any. */
  public static Optional<TileSet> owning(Path path, Configuration conf) throws IOException {
    for (Path above = path.getParent(); above != null; above = above.getParent()) {
      try {
        if (ByteSources.isFile(Locations.child(above, Manifest.FILE_NAME), conf)) {
          return Optional.of(read(above, conf)).filter(set -> set.imageAt(path).isPresent());
        }
      } catch (BadInputException anotherProgramsManifest) {
        return Optional.empty();
      }
    }
    return Optional.empty();
  }

  public Path folder() {
    return folder;
  }

  public String name() {
    return ByteSources.displayName(folder);
  }

  public Manifest manifest() {
    return manifest;
  }

  /** The path of an image's name, or of a piece's file. */
  public Path path(String relative) {
    return Locations.child(folder, relative);
  }

  /** The image that goes by a path below the set's folder. */
  public Optional<Image> imageAt(Path path) {
    int start = folder.isRoot() ? 1 : folder.toUri().getPath().length() + 1;
    return Optional.ofNullable(byName.get(path.toUri().getPath().substring(start)));
  }

  /** The image that a user means by its name, with or without its folders and its extension. */
  public Image select(String selector) throws BadInputException {
    Image exact = byName.get(selector);
    if (exact != null) {
      return exact;
    }
    List<Image> near = manifest.images().stream().filter(i -> means(selector, i.name())).toList();
    if (near.size() == 1) {
      return near.get(0);
    }
    List<Image> offered = near.isEmpty() ? manifest.images() : near;
    String names =
        offered.stream().limit(MAX_LISTED_NAMES).map(Image::name).collect(Collectors.joining(", "));
    int more = offered.size() - MAX_LISTED_NAMES;
    throw new BadInputException(
        name(),
        (near.isEmpty() ? "it has no image named " : "several of its images are named ") + selector,
        "Pick one of " + names + (more > 0 ? " and " + more + " more." : "."));
  }

  private static boolean means(String selector, String name) {
    String base = name.substring(name.lastIndexOf('/') + 1);
    return List.of(name, base, ImageFileNames.stem(name), ImageFileNames.stem(base)).stream()
        .anyMatch(selector::equalsIgnoreCase);
  }

  /** Opens the image of a path for which {@link #owning} gave this set. */
  public ImageFile open(Path path, Configuration conf, ShardOpener opener) throws IOException {
    Image image = imageAt(path).orElseThrow();
    if (manifest.grid() == null) {
      return PackedFile.open(this, image, conf);
    }
    // The description comes from the top shard, which may be remote, so a process reads it once.
    ShardedFile file = new ShardedFile(this, image, descriptions.get(image.name()), conf, opener);
    descriptions.putIfAbsent(image.name(), file.info());
    return file;
  }
}
