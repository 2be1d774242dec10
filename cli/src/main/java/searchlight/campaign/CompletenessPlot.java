package searchlight.campaign;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.knowm.xchart.AnnotationText;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import searchlight.completeness.Completeness.Bin;
import searchlight.completeness.Completeness.Curve;

/** A panel for each curve: the share found in each bin, with its 95% interval. Bins stand at equal distances. */
final class CompletenessPlot {
    private static final int PANEL_WIDTH = 560;
    private static final int PANEL_HEIGHT = 360;
    private static final int COLUMNS = 2;
    private static final Color INK = new Color(0x1F5FA8);
    private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

    /** The bins are named below 0%, since the library drops an axis's labels unless it may choose their places. */
    private static final double LABELS_AT = -9;

    private CompletenessPlot() {}

    static void write(List<Curve> curves, Path file) throws IOException {
        int rows = (curves.size() + COLUMNS - 1) / COLUMNS;
        var image = new BufferedImage(COLUMNS * PANEL_WIDTH, rows * PANEL_HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setBackground(Color.WHITE); // an odd number of panels leaves a corner empty
        graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
        for (int i = 0; i < curves.size(); i++) {
            BufferedImage panel = BitmapEncoder.getBufferedImage(panel(curves.get(i)));
            graphics.drawImage(panel, i % COLUMNS * PANEL_WIDTH, i / COLUMNS * PANEL_HEIGHT, null);
        }
        graphics.dispose();
        ImageIO.write(image, "png", file.toFile());
    }

    private static XYChart panel(Curve curve) {
        List<Bin> bins = curve.bins();
        int injected = bins.stream().mapToInt(bin -> bin.share().injected()).sum();
        String counted = curve.leastSnr() > 0 ? " of S/N " + CampaignReport.plain(curve.leastSnr()) + " or more" : "";
        XYChart chart = new XYChartBuilder()
                .width(PANEL_WIDTH)
                .height(PANEL_HEIGHT)
                .title(injected + " injections" + counted)
                .xAxisTitle(curve.title())
                .yAxisTitle("Found (%), with 95% interval")
                .build();
        style(chart.getStyler(), bins);
        double[] places = new double[bins.size()];
        double[] shares = new double[bins.size()];
        for (int i = 0; i < bins.size(); i++) {
            var share = bins.get(i).share();
            places[i] = i;
            shares[i] = 100 * share.value();
            double[] interval = {100 * share.low(), 100 * share.high()};
            chart.addAnnotation(
                    new AnnotationText(CampaignReport.label(bins.get(i).range()), i, LABELS_AT, false));
            draw(chart.addSeries("interval " + i, new double[] {i, i}, interval))
                    .setMarker(SeriesMarkers.NONE);
        }
        draw(chart.addSeries("found", places, shares)).setMarker(SeriesMarkers.CIRCLE);
        return chart;
    }

    private static XYSeries draw(XYSeries series) {
        series.setLineColor(INK);
        series.setMarkerColor(INK);
        series.setLineWidth(1.5f);
        return series;
    }

    private static void style(XYStyler styler, List<Bin> bins) {
        styler.setLegendVisible(false);
        styler.setLocale(Locale.ROOT);
        styler.setChartBackgroundColor(Color.WHITE);
        styler.setChartTitleFont(TEXT);
        styler.setAxisTitleFont(TEXT.deriveFont(Font.BOLD));
        styler.setAxisTickLabelsFont(TEXT.deriveFont(11f));
        styler.setPlotGridVerticalLinesVisible(false);
        styler.setYAxisMin(LABELS_AT);
        styler.setYAxisMax(100.0);
        styler.setXAxisMin(-0.3);
        styler.setXAxisMax(bins.size() - 0.7);
        styler.setXAxisTicksVisible(false);
        styler.setAnnotationTextFont(TEXT.deriveFont(11f));
    }
}
