use super::shown;

pub(super) fn hex(lexical: &str) -> Result<Box<[u8]>, String> {
    let digit = |c: char| {
        c.to_digit(16)
            .map(|d| d as u8)
            .ok_or_else(|| format!("{} is no hexadecimal digit", shown(c)))
    };
    let digits = lexical.chars().map(digit).collect::<Result<Vec<u8>, _>>()?;
    if digits.len() % 2 == 1 {
        return Err("it has an odd number of digits".into());
    }
    Ok(digits
        .chunks(2)
        .map(|pair| pair[0] << 4 | pair[1])
        .collect())
}

pub(super) fn base64(lexical: &str) -> Result<Box<[u8]>, String> {
    if lexical.starts_with(' ') || lexical.ends_with(' ') || lexical.contains("  ") {
        return Err("only single spaces may stand between its characters".into());
    }
    let compact = lexical.replace(' ', "");
    let unpadded = compact.trim_end_matches('=');
    let mut bytes = Vec::new();
    let mut bits = 0_u32;
    let mut count = 0;
    for character in unpadded.chars() {
        let sextet = match character {
            'A'..='Z' => u32::from(character) - u32::from('A'),
            'a'..='z' => u32::from(character) - u32::from('a') + 26,
            '0'..='9' => u32::from(character) - u32::from('0') + 52,
            '+' => 62,
            '/' => 63,
            '=' => return Err("`=` may stand only at the end".into()),
            _ => return Err(format!("{} is no Base64 character", shown(character))),
        };
        (bits, count) = (bits << 6 | sextet, count + 6);
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
            bits &= (1 << count) - 1;
        }
    }
    if !compact.len().is_multiple_of(4) || compact.len() - unpadded.len() > 2 {
        return Err("its length must be a multiple of four, padded with at most two `=`".into());
    }
    if bits != 0 {
        Err("the character before `=` has bits left over".into())
    } else {
        Ok(bytes.into())
    }
}
