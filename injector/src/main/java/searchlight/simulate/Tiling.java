package searchlight.simulate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import searchlight.domain.BadInputException;
import searchlight.domain.Beam;
import searchlight.domain.SkyPosition;

/**
 * Coherent beams on a hexagonal grid, numbered outward from the centre. Beams 0, 1 and 2 touch each other.
 *
 * @param spacingFwhm the distance between neighbours, in beam widths
 */
public record Tiling(SkyPosition centre, double fwhmDeg, double spacingFwhm) {
    /** Beams of 10 arcseconds that cross at 71% of their peak. */
    public static final Tiling DEFAULT = new Tiling(new SkyPosition(150, 30), 10.0 / 3600, 0.7);

    public Tiling {
        if (!(fwhmDeg > 0 && fwhmDeg <= 10) || !(spacingFwhm > 0 && spacingFwhm <= 100)) {
            throw new BadInputException(
                    "a beam's width must be above 0 and at most 10 degrees, and its spacing above 0 and at most 100");
        }
    }

    private record Cell(int along, int across) {
        double east() {
            return along + across / 2.0;
        }

        double north() {
            return across * Math.sqrt(3) / 2;
        }

        int distanceSquared() {
            return along * along + along * across + across * across;
        }
    }

    List<Beam> beams(int count) {
        int reach = (int) Math.ceil(Math.sqrt(count));
        List<Cell> cells = new ArrayList<>();
        for (int along = -reach; along <= reach; along++) {
            for (int across = -reach; across <= reach; across++) {
                cells.add(new Cell(along, across));
            }
        }
        cells.sort(Comparator.comparingInt(Cell::distanceSquared)
                .thenComparingDouble(cell -> Math.atan2(cell.north(), cell.east())));
        List<Beam> beams = new ArrayList<>();
        double stepDeg = spacingFwhm * fwhmDeg;
        for (Cell cell : cells.subList(0, count)) {
            SkyPosition position = centre.offset(cell.east() * stepDeg, cell.north() * stepDeg);
            beams.add(new Beam(beams.size(), false, position, fwhmDeg));
        }
        return beams;
    }
}
