package searchlight.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import searchlight.domain.Band;
import searchlight.domain.PulseShape;
import searchlight.results.Trigger;
import searchlight.text.Json;

/** What an astronomer judges a trigger by: its profile, waterfall, spectrum, bow tie and beams. */
public final class TriggerPlot {
    private static final int DATA_VERSION = 1;
    private static final int WIDTH = 1240;
    private static final int HEIGHT = 750;
    private static final Rectangle PROFILE = new Rectangle(80, 112, 512, 132);
    private static final Rectangle WATERFALL = new Rectangle(80, 250, 512, 448);
    private static final Rectangle SPECTRUM = new Rectangle(606, 250, 66, 448);
    private static final Rectangle BOW_TIE = new Rectangle(760, 112, 384, 260);
    private static final Rectangle TALL_BOW_TIE = new Rectangle(760, 112, 384, 586);
    private static final Rectangle BEAMS = new Rectangle(760, 438, 462, 260);

    private final Trigger trigger;
    private final Portrait portrait;
    private final float[] profile;
    private final float[] bandProfile;

    /** Empty where there is no tail. */
    private final float[] tailProfile;

    private final List<Mark> marks;
    private final float[][] waterfall;
    private final float[][] bowTie;
    private final BeamMap beams;

    public TriggerPlot(Trigger trigger, Portrait portrait) {
        this.trigger = trigger;
        this.portrait = portrait;
        profile = portrait.profile();
        bandProfile = portrait.bandProfile();
        Band band = trigger.scan().band();
        PulseShape shape = trigger.pulse().shapeIn(band);
        marks = new ArrayList<>(Mark.ofBandAndParts(portrait, shape));
        if (shape.scatteringMs() > 0) {
            Tail tail = new Tail(portrait, shape, band);
            tailProfile = tail.profile();
            marks.add(tail.mark());
        } else {
            tailProfile = new float[0];
        }
        waterfall = portrait.waterfall();
        bowTie = portrait.bowTie();
        beams = BeamMap.of(trigger);
    }

    /** The numbers of the plot, from which the report draws it again. */
    public String json() {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("version", DATA_VERSION);
        data.put("time_ms", portrait.timeMs().ends());
        data.put("frequency_mhz", portrait.frequencyMhz().ends());
        data.put("dm", portrait.dm().ends());
        data.put("profile", listed(profile));
        data.put("band_profile", listed(bandProfile));
        data.put("tail_profile", listed(tailProfile));
        data.put("marks", marks.stream().map(TriggerPlot::listed).toList());
        data.put("waterfall", packed(waterfall));
        data.put("bow_tie", packed(bowTie));
        data.put("beam_unit", beams.unit());
        data.put("beam_radius", brief(beams.radius()));
        data.put(
                "beams",
                beams.spots().stream()
                        .map(spot -> List.<Number>of(spot.beam(), brief(spot.x()), brief(spot.y()), brief(spot.snr())))
                        .toList());
        data.put("region", beams.region().stream().map(TriggerPlot::brief).toList());
        return Json.of(data) + "\n";
    }

    public void writePng(OutputStream out) throws IOException {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D page = image.createGraphics();
        page.setColor(Color.WHITE);
        page.fillRect(0, 0, WIDTH, HEIGHT);
        page.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        drawHeading(page);
        drawPulse(page);
        if (beams.spots().size() == 1) {
            drawBowTie(page, TALL_BOW_TIE);
        } else {
            drawBowTie(page, BOW_TIE);
            drawBeams(page);
        }
        page.dispose();
        Palette.writePng(image, out);
    }

    private void drawHeading(Graphics2D page) {
        Caption caption = new Caption(trigger);
        page.setColor(trigger.isInjected() ? Palette.ACCENT : Palette.INK);
        page.setFont(Panel.FONT.deriveFont(20f));
        page.drawString(caption.title(), PROFILE.x, 32);
        page.setColor(Palette.INK);
        page.setFont(Panel.FONT);
        page.drawString(caption.measurements(), PROFILE.x, 56);
        page.drawString(caption.shape(), PROFILE.x, 76);
        page.drawString(caption.place(), PROFILE.x, 96);
    }

    private void drawPulse(Graphics2D page) {
        Panel top = new Panel(page, PROFILE, portrait.timeMs(), Extent.holding(profile, bandProfile, tailProfile));
        double halfMs = trigger.pulse().widthMs() / 2;
        top.shade(new Extent(-halfMs, halfMs), top.y());
        top.steps(bandProfile, false, Palette.GREY);
        top.steps(profile, false, Palette.INK);
        top.curve(tailProfile, Palette.ACCENT);
        top.frame().left("S/N in a bin");
        if (!portrait.fillsBand()) {
            top.text("own band", PROFILE.getMaxX() - 8, PROFILE.y + 17, 1);
            page.setColor(Palette.GREY.darker());
            top.text("whole band", PROFILE.getMaxX() - 8, PROFILE.y + 33, 1);
        }

        Panel middle = new Panel(page, WATERFALL, portrait.timeMs(), portrait.frequencyMhz());
        middle.image(waterfall, scale(waterfall));
        marks.forEach(middle::mark);
        middle.frame().below("Time from the pulse, dedispersed (ms)").left("Frequency (MHz)");
        if (!portrait.fillsBand()) {
            Extent across = new Extent(0, 1);
            new Panel(page, SPECTRUM, across, portrait.frequencyMhz()).shade(across, portrait.ownMhz());
        }
        drawSide(page, SPECTRUM, portrait.onPulse(waterfall));
    }

    private void drawBowTie(Graphics2D page, Rectangle box) {
        Panel panel = new Panel(page, box, portrait.timeMs(), portrait.dm());
        panel.image(bowTie, scale(bowTie));
        panel.frame().below("Time from the pulse, at mid-sweep (ms)").left("DM (pc cm\u207b\u00b3)");
        float[] best = new float[bowTie.length];
        for (int row = 0; row < best.length; row++) {
            best[row] = peak(bowTie[row]);
        }
        drawSide(page, new Rectangle(box.x + box.width + 14, box.y, SPECTRUM.width, box.height), best);
    }

    private static void drawSide(Graphics2D page, Rectangle box, float[] snrs) {
        Panel side = new Panel(page, box, Extent.holding(snrs), new Extent(0, 1));
        page.setColor(Palette.FAINT);
        page.drawLine((int) side.px(0), box.y, (int) side.px(0), box.y + box.height);
        side.steps(snrs, true, Palette.INK);
        side.frame().below("S/N");
    }

    private void drawBeams(Graphics2D page) {
        Extent[] view = beams.view(BEAMS.getWidth() / BEAMS.getHeight());
        Panel panel = new Panel(page, BEAMS, view[0], view[1]).frame();
        if (beams.unit().isEmpty()) {
            panel.text("S/N in each beam that saw it", BEAMS.getCenterX(), BEAMS.getMaxY() + 22, 0.5);
        } else {
            panel.below("East (" + beams.unit() + "). S/N in each beam, and the 90% region")
                    .left("North (" + beams.unit() + ")");
        }
        page.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        float radius = panel.py(0) - panel.py(beams.radius());
        for (BeamMap.Spot spot : beams.spots()) {
            double share = 0.9
                    * spot.snr()
                    / trigger.event().sightings().get(0).pulse().snr();
            float x = panel.px(spot.x());
            float y = panel.py(spot.y());
            page.setColor(new Color(Palette.rgb(share)));
            page.fill(new Ellipse2D.Float(x - radius, y - radius, 2 * radius, 2 * radius));
            page.setColor(share < 0.55 ? Color.WHITE : Palette.INK);
            if (!Double.isNaN(share) && radius > 12) {
                panel.text(
                        String.format(Locale.ROOT, spot.snr() < 100 && radius > 18 ? "%.1f" : "%.0f", spot.snr()),
                        x,
                        y + 5 + (radius > 24 ? radius / 2 : 0),
                        0.5);
            }
            if (beams.unit().isEmpty()) {
                page.setColor(Palette.INK);
                panel.text("beam " + spot.beam(), x, y + radius + 18, 0.5);
            }
        }
        Path2D region = new Path2D.Float();
        for (int i = 0; i < beams.region().size(); i += 2) {
            float x = panel.px(beams.region().get(i));
            float y = panel.py(beams.region().get(i + 1));
            if (i == 0) {
                region.moveTo(x, y);
            }
            region.lineTo(x, y);
        }
        page.setColor(Palette.ACCENT);
        page.setStroke(new BasicStroke(2));
        page.draw(region);
    }

    /** From below the noise to a little short of the brightest pixel, which would leave the rest too dark. */
    private static Extent scale(float[][] image) {
        float brightest = 5;
        for (float[] row : image) {
            brightest = Math.max(brightest, 0.75f * peak(row));
        }
        return new Extent(-2, brightest);
    }

    private static float peak(float[] values) {
        float peak = 0;
        for (float value : values) {
            peak = value > peak ? value : peak;
        }
        return peak;
    }

    /** One byte a pixel, from 0 to 254 over the scale, or 255 for no data. */
    private static Map<String, Object> packed(float[][] image) {
        Extent scale = scale(image);
        byte[] levels = new byte[image.length * Portrait.BINS];
        for (int i = 0; i < levels.length; i++) {
            float value = image[i / Portrait.BINS][i % Portrait.BINS];
            levels[i] = (byte)
                    (Float.isNaN(value) ? 255 : Math.round(254 * Math.max(0, Math.min(1, scale.shareOf(value)))));
        }
        return new TreeMap<>(Map.of(
                "rows",
                image.length,
                "scale",
                scale.ends(),
                "levels",
                Base64.getEncoder().encodeToString(levels)));
    }

    private static List<Double> listed(float[] values) {
        return IntStream.range(0, values.length).mapToObj(i -> brief(values[i])).toList();
    }

    private static List<List<Double>> listed(Mark mark) {
        return mark.points().stream()
                .map(point -> List.of(brief(point.timeMs()), brief(point.mhz())))
                .toList();
    }

    private static double brief(double value) {
        return Math.rint(value * 1000) / 1000;
    }
}
