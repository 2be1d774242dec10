package searchlight.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import searchlight.domain.BeamSource;
import searchlight.text.Faults;

/** One file's header as it stands, which can be shown even where the file cannot be searched. */
public final class DescribedFile {
    private final FileHeader header;

    private DescribedFile(FileHeader header) {
        this.header = header;
    }

    public static DescribedFile of(Path file) {
        try {
            return new DescribedFile(InputFiles.header(file));
        } catch (IOException e) {
            throw Faults.unreadable(file, e);
        }
    }

    /** The format's name, for people. */
    public String format() {
        return header.format();
    }

    /** The header's own keys and values, in its order. */
    public Map<String, String> fields() {
        return header.fields();
    }

    /** The beams as a search would read them. Refuses the file as a search would. */
    public List<BeamSource> beams(ReadOptions options) {
        try {
            return Observation.of(new SurveyHeaders(options).recordings(header), options);
        } catch (IOException e) {
            throw Faults.unreadable(header.dataFile(), e);
        }
    }
}
