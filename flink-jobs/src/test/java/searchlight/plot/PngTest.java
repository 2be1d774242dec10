package searchlight.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PngTest {
    @ParameterizedTest
    @CsvSource({"1,1", "1,9", "37,40", "300,7"})
    void theJdkReadsBackEveryPixelOfThePalettesColours(int width, int height) throws IOException {
        Random random = new Random(width);
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < height; y++) {
            boolean repeats = y > 0 && random.nextBoolean();
            for (int x = 0; x < width; x++) {
                int colour = random.nextInt(9) == 0 ? Palette.rgb(Double.NaN) : Palette.rgb(random.nextDouble());
                image.setRGB(x, y, repeats ? image.getRGB(x, y - 1) : colour);
            }
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Palette.writePng(image, file);

        BufferedImage read = ImageIO.read(new ByteArrayInputStream(file.toByteArray()));
        assertThat(read.getRGB(0, 0, read.getWidth(), read.getHeight(), null, 0, width))
                .isEqualTo(image.getRGB(0, 0, width, height, null, 0, width));
    }
}
