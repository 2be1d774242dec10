package searchlight.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import searchlight.text.Numbers;

/** A pair of axes on the page. Its methods take the axes' own values. */
record Panel(Graphics2D page, Rectangle box, Extent x, Extent y) {
    static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    private static final int TICK = 5;

    float px(double value) {
        return (float) (box.x + x.shareOf(value) * box.width);
    }

    float py(double value) {
        return (float) (box.y + (1 - y.shareOf(value)) * box.height);
    }

    /** Fills the panel with rows of values, the first on top. */
    void image(float[][] rows, Extent scale) {
        int columns = rows[0].length;
        BufferedImage image = new BufferedImage(columns, rows.length, BufferedImage.TYPE_INT_RGB);
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = Palette.rgb(scale.shareOf(rows[i / columns][i % columns]));
        }
        page.drawImage(image, box.x, box.y, box.width, box.height, null);
    }

    /** A histogram's outline, of values that run from left to right or else from top to bottom. */
    void steps(float[] values, boolean downward, Color colour) {
        page.setColor(colour);
        int length = downward ? box.height : box.width;
        for (int i = 0; i < values.length; i++) {
            if (Float.isNaN(values[i])) {
                continue;
            }
            float before = i == 0 || Float.isNaN(values[i - 1]) ? values[i] : values[i - 1];
            int from = i * length / values.length;
            int to = (i + 1) * length / values.length;
            if (downward) {
                page.drawLine((int) px(before), box.y + from, (int) px(values[i]), box.y + from);
                page.drawLine((int) px(values[i]), box.y + from, (int) px(values[i]), box.y + to);
            } else {
                page.drawLine(box.x + from, (int) py(before), box.x + from, (int) py(values[i]));
                page.drawLine(box.x + from, (int) py(values[i]), box.x + to, (int) py(values[i]));
            }
        }
    }

    /** A smooth line through values that run from left to right. */
    void curve(float[] values, Color colour) {
        page.setColor(colour);
        for (int i = 1; i < values.length; i++) {
            line(x.at((i - 0.5) / values.length), values[i - 1], x.at((i + 0.5) / values.length), values[i]);
        }
    }

    void mark(Mark mark) {
        page.setColor(Color.WHITE);
        for (int i = 1; i < mark.points().size(); i++) {
            Mark.Point from = mark.points().get(i - 1);
            Mark.Point to = mark.points().get(i);
            line(from.timeMs(), from.mhz(), to.timeMs(), to.mhz());
        }
    }

    void shade(Extent across, Extent up) {
        int left = (int) px(across.from());
        int top = (int) py(up.to());
        page.setColor(Palette.SHADE);
        page.fillRect(left, top, (int) px(across.to()) - left + 1, (int) py(up.from()) - top + 1);
    }

    Panel frame() {
        page.setColor(Palette.INK);
        page.drawRect(box.x, box.y, box.width, box.height);
        return this;
    }

    Panel below(String label) {
        int bottom = box.y + box.height;
        for (double tick : x.ticks(Math.max(3, box.width / 55))) {
            page.drawLine((int) px(tick), bottom, (int) px(tick), bottom + TICK);
            // A label at the very end would run into the next panel's.
            text(x.shareOf(tick) > 0.99 ? "" : number(tick), px(tick), bottom + 19, 0.5);
        }
        text(label, box.getCenterX(), bottom + 39, 0.5);
        return this;
    }

    Panel left(String label) {
        for (double tick : y.ticks(Math.max(5, box.height / 36))) {
            page.drawLine(box.x - TICK, (int) py(tick), box.x, (int) py(tick));
            text(number(tick), box.x - 8, py(tick) + 5, 1);
        }
        AffineTransform upright = page.getTransform();
        page.rotate(-Math.PI / 2, box.x - 54, box.getCenterY());
        text(label, box.x - 54, box.getCenterY(), 0.5);
        page.setTransform(upright);
        return this;
    }

    /** At a place on the page, which lies {@code anchor} of the way along the text. */
    void text(String text, double pageX, double baseline, double anchor) {
        page.drawString(
                text, (int) Math.round(pageX - anchor * page.getFontMetrics().stringWidth(text)), (int) baseline);
    }

    private void line(double fromX, double fromY, double toX, double toY) {
        page.drawLine((int) px(fromX), (int) py(fromY), (int) px(toX), (int) py(toY));
    }

    private static String number(double value) {
        return Numbers.plain(value).replace('-', '\u2212');
    }
}
