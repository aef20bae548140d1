//! NI's scales, which turn a converter's counts into volts and volts into physical units.

use super::object::Object;
use crate::formats::sample::Scale;

const MOST_SCALES: usize = 16;
const MOST_COEFFICIENTS: usize = 64;

/// The scales to apply in order, from the first of `owners` that has any. The error completes "it has …".
pub fn scales<'a>(mut owners: impl Iterator<Item = &'a Object>) -> Result<Vec<Scale>, String> {
    let Some((owner, last)) = owners.find_map(|owner| Some((owner, last_scale(owner)?))) else {
        return Ok(Vec::new());
    };
    if owner.text("NI_Scaling_Status") == Some("scaled") {
        return Ok(Vec::new());
    }
    // Each scale names the one that feeds it. One with no type stands for the raw samples.
    let (mut scales, mut index) = (Vec::new(), last);
    for _ in 0..MOST_SCALES {
        let Some(kind) = owner.text(&format!("NI_Scale[{index}]_Scale_Type")) else {
            scales.reverse();
            return Ok(scales);
        };
        let number = |name: &str| owner.number(&format!("NI_Scale[{index}]_{kind}_{name}"));
        if kind != "AdvancedAPI" {
            let remedy = "which cannot be applied; save it scaled";
            scales.push(
                scale(kind, number)
                    .ok_or_else(|| format!("a scale of the type {kind:?}, {remedy}"))?,
            );
        }
        index = number("Input_Source").map_or(u32::MAX, |source| source as i64 as u32);
    }
    Err("scales that feed each other".to_owned())
}

fn last_scale(owner: &Object) -> Option<u32> {
    let typed = |name: &String| {
        name.strip_prefix("NI_Scale[")?
            .strip_suffix("]_Scale_Type")?
            .parse::<u32>()
            .ok()
    };
    match owner.number("NI_Number_Of_Scales") {
        Some(count) => (count as u32).checked_sub(1),
        None => owner.properties.keys().filter_map(typed).max(),
    }
}

fn scale(kind: &str, number: impl Fn(&str) -> Option<f64>) -> Option<Scale> {
    let list = |name: &str| -> Option<Vec<f64>> {
        let size = number(&format!("{name}_Size")).map_or(4, |size| size as usize);
        (0..size)
            .map(|index| number(&format!("{name}[{index}]")))
            .collect()
    };
    match kind {
        "Linear" => Some(Scale::linear(number("Slope")?, number("Y_Intercept")?)),
        "Polynomial" => list("Coefficients")
            .filter(|list| (1..=MOST_COEFFICIENTS).contains(&list.len()))
            .map(Scale::Polynomial),
        "Table" => {
            let mut points: Vec<(f64, f64)> = list("Pre_Scaled_Values")?
                .into_iter()
                .zip(list("Scaled_Values")?)
                .collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            Some(Scale::Table(points))
        }
        _ => None,
    }
}
