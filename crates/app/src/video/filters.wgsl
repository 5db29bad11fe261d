// The three ways to enlarge a screen. Each draw covers the viewport with one screen of the canvas.

@group(0) @binding(0) var canvas: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

struct Point {
    @builtin(position) position: vec4f,
    // In the console's pixels, from the top left of this screen.
    @location(0) at: vec2f,
    // The screen's left edge in the canvas, its width and height, and the enlargement.
    @location(1) @interpolate(flat, either) screen: vec4f,
}

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) screen: vec4f) -> Point {
    let unit = vec2f(f32(index & 1u), f32(index >> 1u));
    return Point(vec4f(unit.x * 2.0 - 1.0, 1.0 - unit.y * 2.0, 0.0, 1.0), unit * screen.yz, screen);
}

// Flat inside a pixel, and mixed only in the one display pixel that straddles an edge. That keeps
// all pixels the same size at any factor, and at a whole factor nothing is mixed.
fn crisp(point: Point) -> vec3f {
    let factor = max(point.screen.w, 1.0);
    let edge = round(point.at);
    let at = edge + clamp((point.at - edge) * factor, vec2f(-0.5), vec2f(0.5));
    let inside = clamp(at, vec2f(0.5), point.screen.yz - 0.5) + vec2f(point.screen.x, 0.0);
    return textureSampleLevel(canvas, bilinear, inside / vec2f(textureDimensions(canvas)), 0.0).rgb;
}

@fragment
fn sharp(point: Point) -> @location(0) vec4f {
    return vec4f(crisp(point), 1.0);
}

// How much of the way from 0 to `at` lies in the gaps, which end every pixel.
fn gaps_before(at: vec2f, gap: f32) -> vec2f {
    return floor(at) * gap + max(fract(at) - (1.0 - gap), vec2f(0.0));
}

// Measuring how much of each display pixel a gap covers avoids moiré at uneven factors.
@fragment
fn lcd(point: Point) -> @location(0) vec4f {
    let factor = point.screen.w;
    let gap = max(1.0, round(factor / 6.0)) / factor;
    let reach = 0.5 / factor;
    let covered = (gaps_before(point.at + reach, gap) - gaps_before(point.at - reach, gap)) * factor;
    let in_gap = (1.0 - (1.0 - covered.x) * (1.0 - covered.y)) * clamp((factor - 1.0) / 2.0, 0.0, 1.0);
    let colour = crisp(point);
    return vec4f(mix(colour, colour * 0.72 + 0.05, in_gap), 1.0);
}

fn pixel(point: Point, offset: vec2f) -> vec3f {
    let at = clamp(floor(point.at) + offset, vec2f(0.0), point.screen.yz - 1.0);
    return textureLoad(canvas, vec2i(at + vec2f(point.screen.x, 0.0)), 0).rgb;
}

fn contrast(a: vec3f, b: vec3f) -> f32 {
    return dot(abs(a - b), vec3f(0.3, 0.55, 0.15));
}

fn alike(a: vec3f, b: vec3f) -> bool {
    return contrast(a, b) < 0.03;
}

// Where the two neighbours at a corner form a diagonal that is stronger than the one through this
// pixel, the corner is cut off and given their colour. A stair with long steps gets a flatter cut.
fn cut_corner(point: Point, towards: vec2f, colour: vec3f) -> vec3f {
    let centre = pixel(point, vec2f(0.0));
    let beside = pixel(point, vec2f(towards.x, 0.0));
    let below = pixel(point, vec2f(0.0, towards.y));
    if !alike(beside, below) || alike(centre, beside) {
        return colour;
    }
    let behind = pixel(point, vec2f(-towards.x, 0.0));
    let above = pixel(point, vec2f(0.0, -towards.y));
    let below_behind = pixel(point, vec2f(-towards.x, towards.y));
    let above_beside = pixel(point, vec2f(towards.x, -towards.y));
    let along = contrast(centre, below_behind) + contrast(centre, above_beside);
    let across = 4.0 * contrast(centre, pixel(point, towards)) + contrast(beside, above) + contrast(below, behind);
    // The corner of a box, and a lone dot, were drawn square on purpose.
    let square = alike(below, below_behind) && alike(beside, above_beside);
    if along >= across - 0.01 || square {
        return colour;
    }

    var normal = vec2f(1.0, 1.0);
    var distance = 0.5;
    if alike(below, below_behind) && alike(centre, behind) {
        normal = vec2f(0.5, 1.0);
        distance = 0.25;
    } else if alike(beside, above_beside) && alike(centre, above) {
        normal = vec2f(1.0, 0.5);
        distance = 0.25;
    }
    let beyond = (dot((fract(point.at) - 0.5) * towards, normal) - distance) / length(normal);
    return mix(colour, beside, clamp(beyond * point.screen.w + 0.5, 0.0, 1.0));
}

@fragment
fn smoothed(point: Point) -> @location(0) vec4f {
    var colour = crisp(point);
    colour = cut_corner(point, vec2f(1.0, 1.0), colour);
    colour = cut_corner(point, vec2f(-1.0, 1.0), colour);
    colour = cut_corner(point, vec2f(1.0, -1.0), colour);
    colour = cut_corner(point, vec2f(-1.0, -1.0), colour);
    return vec4f(colour, 1.0);
}
