//! Sierra SCI archives, pictures, sound and SEQ video for retroplay.
