"""The Streamlit pages. They lay out, call and show; `spcaccept dashboard` serves them."""
